using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>A call as a model sees it. A receiver that was passed by reference has been read; a constructor has none.</summary>
internal sealed class Call(Run run, MethodRef method, Value[] arguments)
{
    public static Value Done => Null.Instance;

    public Run Run => run;

    public MethodRef Method => method;

    public string Name => method.Name;

    public Value[] Arguments => arguments;

    public int Count => arguments.Length;

    /// <summary>The type that the call gives: its result's, or what it constructs.</summary>
    public TypeSig Result => method.IsConstructor ? method.Owner : method.Return;

    public Sequences Sequences => run.Sequences;

    public Value this[int position] => position < arguments.Length ? arguments[position] : Null.Instance;

    public int? Int(int position) => this[position] is Number { Bits: >= int.MinValue and <= int.MaxValue } number ? (int)number.Bits : null;

    public string? Text(int position) => (this[position] as Text)?.Value;

    /// <summary>An argument's type as it was declared, before generic arguments are put in.</summary>
    public TypeSig Declared(int position) => (method.HasThis && !method.IsConstructor ? position - 1 : position) switch
    {
        < 0 => method.Owner,
        var index => index < method.Signature.Parameters.Length ? method.Signature.Parameters[index] : TypeSig.Object,
    };

    public TypeSig TypeArgument(int position) =>
        position < method.TypeArguments.Length ? method.TypeArguments[position] : TypeSig.Parameter(TypeKind.MethodParameter, position);

    public Window? Rows(int position) => run.Sequences.RowsOf(this[position]);

    /// <summary>Calls the user's delegate, which the library may do many times.</summary>
    public static Value Apply(Run run, Value function, params Value[] arguments)
    {
        if (function is not Function known)
        {
            var why = function.Doubt ?? new("a delegate that is not known");
            Array.ForEach([function, .. arguments], value => run.Escapes.Escape(value, why));
            return why;
        }
        var wasInCallback = run.IsInCallback;
        run.IsInCallback = true;
        var result = run.Calls.Invoke(known, arguments);
        run.IsInCallback = wasInCallback;
        return result ?? Calls.Thrown(known.Method);
    }
}
