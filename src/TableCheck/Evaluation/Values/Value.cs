using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>What the evaluator knows of something that a program computes. Only a <see cref="HeapObject"/> ever changes.</summary>
internal abstract class Value
{
    /// <summary>Whether code that is given this value could change an object, or run the user's code, through it.</summary>
    public virtual bool ReachesHeap => false;

    /// <summary>The values directly inside or behind this one.</summary>
    public virtual IEnumerable<Value> Parts => [];

    /// <summary>What keeps this value, or its size, from being known. Null if nothing does.</summary>
    public virtual Unknown? WhyUnknown => null;

    public virtual Taint Taint => Taint.None;

    /// <summary>It is an object that stands for a struct, so loading it copies it.</summary>
    public virtual bool IsCopiedOnLoad => false;

    protected static bool AnyReachesHeap(Value[] values)
    {
        foreach (var value in values)
        {
            if (value.ReachesHeap)
                return true;
        }
        return false;
    }
}

/// <summary>A value that is not fixed at build time.</summary>
/// <param name="reason">Completes "it depends on ...".</param>
/// <param name="holds">Known objects that it may be or contain: a change through it could change them.</param>
internal class Unknown(string reason, Value[] holds) : Value
{
    public Unknown(string reason)
        : this(reason, []) { }

    private Taint Tainted { get; init; }

    public string Reason => reason;

    public override Taint Taint => Tainted;

    /// <summary>It is unknown only because one of the limits was passed.</summary>
    public bool IsLimit => reason.HasPart(" limit of ");

    public Value[] Holds => holds;

    public override bool ReachesHeap => holds.Length > 0;

    public override IEnumerable<Value> Parts => holds;

    public sealed override Unknown WhyUnknown => Bare;

    /// <summary>The same reason, holding nothing.</summary>
    public virtual Unknown Bare => holds.Length == 0 ? this : new(reason) { Tainted = Tainted };

    public Unknown Holding(Value left, Value right) => left.ReachesHeap || right.ReachesHeap ? Holding([left, right]) : Bare;

    public Unknown Holding(params Value[] values) =>
        (AnyReachesHeap(values) ? Array.FindAll(values, value => value.ReachesHeap) : []) switch
        {
            [] => Bare,
            [Unknown only] => new(reason, only.Holds) { Tainted = Tainted },
            var held => new(reason, held) { Tainted = Tainted },
        };

    public Unknown With(Taint taint) => (Tainted | taint) == Tainted ? this : new(reason, holds) { Tainted = Tainted | taint };

    /// <summary>What comes of reading something of this type out of this value.</summary>
    public Unknown Part(TypeSig type) => type.IsScalar && holds.Length > 0 ? Bare : this;
}

/// <summary>One of a few known references, such as the two arrays of <c>c ? a : b</c>.</summary>
internal sealed class Choice(Value[] options, Unknown why) : Value
{
    public const int MostOptions = 32;

    public Value[] Options => options;

    public override bool ReachesHeap { get; } = AnyReachesHeap(options);

    public override IEnumerable<Value> Parts => options;

    public override Unknown WhyUnknown => why;

    public override Taint Taint => why.Taint == Taint.None ? Taint.None : why.Taint | Taint.Mixed;

    public static Value[] OptionsOf(Value value) => value is Choice choice ? choice.Options : [value];

    /// <summary>The options, with the collection in place of any wrapper.</summary>
    public static Value[] Unwrapped(Value value) => Array.ConvertAll(OptionsOf(value), Wrapper.Open);
}
