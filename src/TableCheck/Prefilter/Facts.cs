namespace TableCheck.Prefilter;

/// <summary>What may be true of a value. One fact too many costs time, and never a finding.</summary>
[Flags]
internal enum Fact : ushort
{
    None = 0,

    /// <summary>An integer that was made from an enum: <c>(int)kind + 1</c>.</summary>
    FromEnum = 1 << 0,

    /// <summary>The same within one method, and with no arithmetic: <c>var n = (int)kind;</c>.</summary>
    CastFromEnum = 1 << 1,

    /// <summary>
    /// An integer parameter to which some caller passes an enum. It does not come back out as the method's result,
    /// or one call of <c>Clamp((int)kind)</c> would make every other result of <c>Clamp</c> an enum too.
    /// </summary>
    GivenEnum = 1 << 2,

    /// <summary>
    /// A collection that its method makes, or loads from a field or getter. Constant indexes are checked against no other.
    /// </summary>
    Near = 1 << 3,

    /// <summary>An array that is made without its last row: <c>new string[5]</c>.</summary>
    Blank = 1 << 4,

    /// <summary>An array of which a row may be assigned outside any loop: <c>rows[0] = "red";</c>.</summary>
    Stored = 1 << 5,

    /// <summary>A dictionary that may be given a key twice.</summary>
    Repeats = 1 << 6,

    // The rest describe a node of the graph, and are not passed on with its value.

    /// <summary>A field that some instruction assigns.</summary>
    Assigned = 1 << 7,

    /// <summary>A field that several instructions assign. No index is followed through one.</summary>
    Reassigned = 1 << 8,

    /// <summary>The same for a variable that a closure or state machine keeps in a field. It may be a loop's counter.</summary>
    Varies = 1 << 9,

    /// <summary>A variable that is compared with a constant: <c>i &lt; 7</c>.</summary>
    Bounded = 1 << 10,

    /// <summary>A method's result.</summary>
    Returned = 1 << 11,
}

/// <summary>What happens to a value on its way from one node to another, which decides the facts that it keeps.</summary>
[Flags]
internal enum Transfer : byte
{
    Copy = 0,
    Arithmetic = 1,

    /// <summary>It goes into or out of a field, an argument or a result.</summary>
    LeavesMethod = 2,

    /// <summary>It is loaded from a counter after <c>i++</c>.</summary>
    Stepped = 4,
    IntoParameter = 8,
}

/// <summary>The lattice of the scan. A join takes the higher of each part, and the default is the bottom: no value at all.</summary>
internal struct Facts
{
    public const Fact Filled = Fact.Stored | Fact.Repeats;
    public const Fact AnyEnum = Fact.FromEnum | Fact.GivenEnum;

    public Fact Flags;

    /// <summary>
    /// How many rows a constant index or a counter needs: 8 for <c>7</c> and for <c>i &lt; 8</c>; zero for any other index.
    /// </summary>
    public int RowsNeeded;

    // LeastRows counted down from the top, so that the default is the bottom.
    private int shortness;

    /// <summary>A value that is no enum or constant, and of whose length nothing is known.</summary>
    public static Facts Plain => new() { LeastRows = 0 };

    /// <summary>A collection to which anything may have been done.</summary>
    public static Facts Anything => new() { LeastRows = 0, Flags = Fact.Blank | Filled };

    public int LeastRows
    {
        readonly get => int.MaxValue - shortness;
        set => shortness = int.MaxValue - value;
    }

    public readonly bool MayBeUnfinished => Has(Fact.Blank) && Has(Fact.Stored);

    public readonly bool Has(Fact any) => (Flags & any) != 0;

    /// <summary>Joins other facts into these. False if that changes nothing.</summary>
    public bool Join(in Facts other)
    {
        if ((Flags | other.Flags) == Flags && other.RowsNeeded <= RowsNeeded && other.shortness <= shortness)
            return false;
        Flags |= other.Flags;
        RowsNeeded = Math.Max(RowsNeeded, other.RowsNeeded);
        shortness = Math.Max(shortness, other.shortness);
        return true;
    }

    /// <summary>The transfer function: the facts of a value that is taken from a node with these.</summary>
    public readonly Facts After(Transfer transfer)
    {
        var after = this;
        after.Flags &= Fact.CastFromEnum | Fact.Near | Fact.Blank | Filled;
        if (Has(AnyEnum))
            after.Flags |= EnumAfter(transfer);
        if ((transfer & Transfer.Arithmetic) != 0)
            after.Flags &= ~Fact.CastFromEnum;
        if (transfer != Transfer.Copy)
            after.RowsNeeded = RowsNeeded > 0 ? int.MaxValue : 0;
        if ((transfer & Transfer.LeavesMethod) != 0)
            (after.Flags, after.RowsNeeded) = (after.Flags & ~(Fact.CastFromEnum | Fact.Near), 0);
        return after;
    }

    // A parameter that was stored in a field is an enum for every method that loads the field.
    private readonly Fact EnumAfter(Transfer transfer) =>
        Has(Fact.Reassigned) || (Has(Fact.Returned) && !Has(Fact.FromEnum)) ? Fact.None
        : (transfer & Transfer.IntoParameter) != 0 ? Fact.GivenEnum
        : Has(Fact.Assigned | Fact.FromEnum) ? Fact.FromEnum
        : Fact.GivenEnum;
}
