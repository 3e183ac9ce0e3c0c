using System.Reflection.Metadata;
using TableCheck.Evaluation.Assertions;
using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Changes;
using TableCheck.Evaluation.Initialisation;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation;

/// <summary>
/// Says what a member of an assembly holds for as long as the program runs, without running any of it.
/// <para>
/// It is an abstract interpreter. A <see cref="Value"/> is a constant, a known object, one of a few, or an <see cref="Unknown"/> that
/// carries
/// its reason. It interprets the member's initialiser in a <see cref="Run"/>, and then weakens the result by what later code can do.
/// What stays true is that a known value is the value on every run of the program that gets that far without an exception.
/// </para>
/// </summary>
internal sealed class Evaluator
{
    private static readonly Unknown WhichConstructor = new("which constructor is called");
    private readonly Dictionary<TypeDef, Value> constructed;

    public Evaluator(AssemblyCode code, Precision precision = Precision.Thorough)
        : this(code, precision, null) { }

    private Evaluator(AssemblyCode code, Precision precision, Evaluator? earlier)
    {
        (Code, Effort) = (code, new(precision, code));
        Initialisers = earlier?.Initialisers ?? new(code);
        Changes = earlier is null ? new(code, Initialisers, Effort.IsThorough) : earlier.Changes.Quick;
        constructed = earlier is null ? [] : new(earlier.constructed);
        (Statics, Assertions) = (new(this, earlier?.Statics), new(this));
        Fruitless = precision == Precision.Quick ? new() : null;
    }

    public AssemblyCode Code { get; }

    public Effort Effort { get; }

    public Statics Statics { get; }

    public Initialisers Initialisers { get; }

    public FieldChanges Changes { get; }

    public AssertionEvaluator Assertions { get; }

    public Footprints Footprints => field ??= new(Code);

    /// <summary>Null unless it is of <see cref="Precision.Quick"/>.</summary>
    public FruitlessCalls? Fruitless { get; }

    /// <summary>An evaluator that tries less hard, and starts from what this one has found so far.</summary>
    public Evaluator With(Precision lower) => new(Code, lower, this);

    /// <summary>The value of a field or constant, or what a getter or parameterless method returns.</summary>
    public Value Read(Run run, Member member)
    {
        if (member is FieldDef field)
        {
            return field.IsStatic
                ? run.Memory.Load(Statics.AddressOf(run, field.Ref))
                : Changes.Assignment(field) ?? run.Memory.Field(Constructed(field.Owner), field.Ref);
        }
        var method = member as MethodDef ?? ((PropertyDef)member).Getter!;
        if (method.IsStatic)
            return run.Exceptions.Outcome(run.Calls.Invoke(method.Ref, [], CallMode.Direct), method.Ref);

        // Most getters of instance tables need nothing of their object.
        var anyObject = new Unknown($"the state of a '{method.Owner.Sig.ShortName}'");
        var result = run.Calls.Invoke(method.Ref, [anyObject], CallMode.Direct);
        return run.Exceptions.Outcome(result is Unknown ? Get(run, Constructed(method.Owner), method.Ref, false) : result, method.Ref);
    }

    /// <summary>What a getter gives for an object or struct.</summary>
    public static Value? Get(Run run, Value owner, MethodRef getter, bool isVirtual)
    {
        run.Budget.Renew();
        var receiver = getter.Owner.IsValueType == true ? run.Memory.Temporary(getter.Owner, owner) : owner;
        return run.Calls.Invoke(getter, [receiver], isVirtual ? CallMode.Virtual : CallMode.Direct);
    }

    /// <summary>Arguments of which nothing is known.</summary>
    public static Value[] AnyArguments(MethodDef method)
    {
        var arguments = new Value[method.Ref.ArgumentCount];
        var any = new Unknown($"an argument of '{method.ShortName}'");
        for (var i = 0; i < arguments.Length; i++)
            arguments[i] = any;
        return arguments;
    }

    // An object as any of the type's constructors leaves it.
    private Value Constructed(TypeDef type)
    {
        if (constructed.TryGetValue(type, out var joined))
            return joined;
        Thrown? failure = null;
        foreach (var constructor in type.Constructors)
        {
            // A constructor that always throws makes no object, which is only a fault if none makes one.
            var made = IsEntry(constructor) ? Construct(constructor) : null;
            if (made is Thrown thrown)
                failure ??= thrown;
            else if (made is not null)
                joined = joined is null ? made : Lattice.Join(joined, made, WhichConstructor);
        }
        return constructed[type] = joined
            ?? failure
            ?? new Unknown($"a constructor of '{type.Sig.ShortName}', which has none that completes");
    }

    // A record's copy constructor, and one that only other constructors chain to, build nothing new.
    private bool IsEntry(MethodDef constructor) =>
        !constructor.IsStatic && constructor.HasBody && !CopiesRecord(constructor) && !IsOnlyChainedTo(constructor);

    private static bool CopiesRecord(MethodDef constructor) =>
        constructor.Signature.Parameters is [var only]
        && only.Definition == constructor.Owner
        && constructor.Owner.Named("<Clone>$").Count > 0;

    private bool IsOnlyChainedTo(MethodDef constructor) =>
        !constructor.IsVisibleOutside
        && Code.Usages.IsUsed(constructor)
        && Code.Usages.All(constructor, usage =>
            usage.Op == ILOpCode.Call && usage.Method.IsConstructor && usage.Method.Owner == constructor.Owner
        );

    private Value Construct(MethodDef constructor)
    {
        var (type, arguments) = (constructor.Owner, AnyArguments(constructor));
        if (arguments.Length == 0)
            throw new BadImageFormatException("A constructor takes no object.");
        var run = new Run(this, subject: type.Facts.IsValueType ? null : heap => Subject.Object(heap, type.Self));
        arguments[0] = run.Subject.Fields ?? (Value)run.Memory.Temporary(type.Self, new Struct(type.Self));
        if (run.Calls.Interpret(constructor.Ref, arguments) is null)
            return run.Exceptions.From(constructor.Ref);
        if (run.Exceptions.PoisonFields() is { } thrown)
            return thrown;

        var made = run.Subject.Fields ?? run.Memory.Load(arguments[0]);
        var fields = TypeDef.Lineage(type.Self).SelectMany(owner => owner.Definition!.Fields).Where(field => !field.IsStatic).ToList();
        if (made is Instance instance)
            run.LaterChanges.ApplyToAll(instance, fields);
        if (made is not Struct value)
            return made;
        foreach (var field in fields)
        {
            run.LaterChanges.ApplyTo(field, value[field.Name] ?? Null.Instance, _ => true);
            value = Changes.Assignment(field) is { } why ? value.With(field.Name, why) : value;
        }
        return value;
    }
}
