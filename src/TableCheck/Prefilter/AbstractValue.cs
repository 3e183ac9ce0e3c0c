namespace TableCheck.Prefilter;

/// <summary>What is sure of a value for as long as it stays on the stack.</summary>
internal enum ValueKind : byte
{
    Any,

    /// <summary>The integer <see cref="AbstractValue.Constant"/>.</summary>
    Integer,

    /// <summary>The string, type or field whose token is <see cref="AbstractValue.Constant"/>.</summary>
    Token,

    /// <summary>The address of a variable or field.</summary>
    Address,

    /// <summary>A row of the collection in the node <see cref="AbstractValue.Constant"/>.</summary>
    Row,

    /// <summary>An array of <see cref="AbstractValue.Constant"/> rows that has just been made. Its initialiser may follow.</summary>
    NewArray,

    /// <summary>The same for an object of the library, which the instruction <see cref="AbstractValue.Constant"/> made.</summary>
    NewObject,
}

/// <summary>A value on the IL stack, as the scan knows it: some facts of its own, and those of the node that it comes from.</summary>
internal struct AbstractValue
{
    public Facts Facts;

    /// <summary>That node of the <see cref="FlowGraph"/>; zero if there is none.</summary>
    public int Node;

    /// <summary>The enum that its declared type mentions. See <see cref="Signatures.EnumMention"/>.</summary>
    public int Enum;
    public long Constant;

    /// <summary>One more than the number of the local that it was just loaded from; else zero.</summary>
    public ushort Local;

    public ValueKind Kind;

    /// <summary>What has happened to it since it left its node.</summary>
    public Transfer Transfer;

    public static AbstractValue Plain => new() { Facts = Facts.Plain };

    /// <summary>Its own facts, with those that its type gives it.</summary>
    public readonly Facts OwnFacts =>
        Enum == 0
            ? Facts
            : Facts with
            {
                Flags = Facts.Flags | Fact.FromEnum | (Transfer == Transfer.Copy ? Fact.CastFromEnum : Fact.None),
            };

    /// <summary>The constant, if it is one that could be an array's length; else zero.</summary>
    public readonly int AsLength => Kind == ValueKind.Integer && Constant is > 0 and < int.MaxValue ? (int)Constant : 0;

    public static AbstractValue Of(long constant) =>
        new()
        {
            Facts = Facts.Plain with { RowsNeeded = constant < 0 ? 0 : (int)Math.Min(constant, int.MaxValue - 1) + 1 },
            Constant = constant,
            Kind = ValueKind.Integer,
        };

    /// <summary>A collection that is made where it is used, such as a string literal.</summary>
    public static AbstractValue Literal(int leastRows) =>
        new()
        {
            Facts = new() { Flags = Fact.Near, LeastRows = leastRows },
        };

    /// <summary>A row of this collection, which may be a collection itself.</summary>
    public readonly AbstractValue Row()
    {
        var row = new AbstractValue { Facts = Facts.Anything };
        if (Facts.Has(Fact.Near))
            row.Facts.Flags |= Fact.Near;
        else if (Kind == ValueKind.Row || Node != 0)
            (row.Kind, row.Constant) = (ValueKind.Row, Kind == ValueKind.Row ? Constant : Node);
        return row;
    }
}
