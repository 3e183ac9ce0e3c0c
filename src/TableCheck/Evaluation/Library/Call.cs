using System.Reflection.Metadata;
using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Instructions;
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

    /// <summary>The exception that was met while working out an argument. If the model gives up, the call throws it.</summary>
    public Thrown? Failure { get; private set; }

    public Value this[int position] => position < arguments.Length ? arguments[position] : Null.Instance;

    public int? Int(int position) =>
        this[position] is Number { Bits: >= int.MinValue and <= int.MaxValue } number ? (int)number.Bits : null;

    public string? Text(int position) => (this[position] as Text)?.Value;

    /// <summary>An argument's type as it was declared, before generic arguments are put in.</summary>
    public TypeSig Declared(int position) =>
        (method.HasThis && !method.IsConstructor ? position - 1 : position) switch
        {
            < 0 => method.Owner,
            var index => index < method.Signature.Parameters.Length ? method.Signature.Parameters[index] : TypeSig.Object,
        };

    public TypeSig TypeArgument(int position) =>
        position < method.TypeArguments.Length ? method.TypeArguments[position] : TypeSig.Parameter(TypeKind.MethodParameter, position);

    /// <summary>The rows of an array, list or span, without copying them.</summary>
    public Window? View(int position) => run.Sequences.View(this[position]);

    /// <summary>All the rows that enumerating an argument gives.</summary>
    public Window? Rows(int position) => RowsOf(this[position]);

    public Window? RowsOf(Value source)
    {
        var rows = run.Sequences.RowsOf(source, out var thrown);
        Failure ??= thrown;
        return rows;
    }

    public Thrown Throws(string cause, Collection? target = null) => Thrown.By(method, cause, target);

    /// <summary>Some of the rows; null if it is not known which, or if they are out of range, which throws.</summary>
    public Window? Slice(Window? rows, int? start, int? count, bool isWritten = false)
    {
        if (rows is null || start is null || count is null)
            return null;
        if (rows.Slice(start, count) is { } part)
            return part;
        var cause = $"it asks for {count.Value.Invariant()} rows from index {start.Value.Invariant()} of {rows.Length}";
        return Fails<Window>(Throws(cause, isWritten ? rows.Target : null));
    }

    /// <summary>Gives up on the call because it throws.</summary>
    public T? Fails<T>(Thrown thrown)
        where T : class
    {
        Failure ??= thrown;
        return null;
    }

    /// <summary>
    /// An argument as a collection of this type stores it. The untyped interfaces pass it in a box. Null if it is of another type.
    /// </summary>
    public Value? Unboxed(int position, TypeSig type) =>
        Declared(position).Primitive != PrimitiveTypeCode.Object
            ? this[position]
            : this[position] switch
            {
                var any when type.Primitive == PrimitiveTypeCode.Object || any is Unknown => any,
                Box box when type.IsValueType == true => box.Type.Identity == type.Identity ? box.Content : null,
                Box box => type.Name == "System.Enum" && box.Type.Enum is not null ? box : null,
                var other when type.IsValueType == false && (other is Null || Casts.Test(other, type) is not Null) => other,
                _ => null,
            };

    /// <summary>A row of this type as the call returns it.</summary>
    public Value Boxed(Value row, TypeSig type) =>
        method.Signature.Return.Primitive == PrimitiveTypeCode.Object ? Casts.Box(run, row, type) : row;

    /// <summary>Calls the user's delegate, which the library may do many times. Gives the exception if it throws.</summary>
    public static Value Apply(Run run, Value function, params Value[] arguments)
    {
        if (Array.Find(arguments, argument => argument is Thrown) is { } earlier)
            return earlier;
        if (function is not Function known)
        {
            var why = function.WhyUnknown ?? new("a delegate that is not known");
            Array.ForEach([function, .. arguments], value => run.Escapes.Escape(value, why));
            return why;
        }
        return run.Calls.Invoke(known, arguments, CallMode.Callback) ?? run.Exceptions.From(known.Method);
    }
}
