using System.Runtime.CompilerServices;

namespace TableCheck.Code.Scanning;

/// <summary>What may be true of a value. Each is a reason to look closer, so one too many costs time and never a finding.</summary>
[Flags]
internal enum Trait : ushort
{
    None = 0,

    /// <summary>An integer that was made from an enum.</summary>
    FromEnum = 1 << 0,

    /// <summary>The same within one method, and with nothing added to it.</summary>
    CastFromEnum = 1 << 1,

    /// <summary>A collection that is made here or loaded from a member, so that a constant index is held against it.</summary>
    Visible = 1 << 2,

    /// <summary>An array whose last row may never be assigned.</summary>
    Blank = 1 << 3,

    /// <summary>An array of which a row is assigned outside any loop.</summary>
    Stored = 1 << 4,

    /// <summary>A dictionary that may be given a key twice.</summary>
    Repeats = 1 << 5,

    /// <summary>For a field alone: code loads it and then does what <see cref="Stored"/> says. That only matters if an initialiser does.</summary>
    StoredThroughField = Stored << Traits.ThroughField,

    /// <summary>The same for <see cref="Repeats"/>.</summary>
    RepeatsThroughField = Repeats << Traits.ThroughField,

    /// <summary>For a field alone: there is an instruction that assigns it.</summary>
    Assigned = 1 << 8,

    /// <summary>For a field alone: there are several, so no index is followed through it.</summary>
    Reassigned = 1 << 9,

    /// <summary>The same for a field that stands for a variable, which is then no constant, but may be a counter.</summary>
    Varies = 1 << 10,

    /// <summary>For a variable alone: it is compared with a constant.</summary>
    Bounded = 1 << 11,

    /// <summary>
    /// An integer that some caller made from an enum, and gave to the method that has it. Its other callers do not get it back as a result,
    /// or one call of a helper such as <c>Clamp</c> would make every number in the assembly an enum.
    /// </summary>
    GivenEnum = 1 << 12,

    /// <summary>For a method's result alone: there is an instruction that returns it.</summary>
    Returned = 1 << 13,
}

/// <summary>How a value gets from one place to another, which decides the traits that it keeps.</summary>
[Flags]
internal enum Passage : byte
{
    Plain = 0,

    /// <summary>Through arithmetic.</summary>
    Scaled = 1,

    /// <summary>Out of its method: into a field, an argument or a result.</summary>
    Far = 2,

    /// <summary>Out of a variable that has been stepped since it was assigned.</summary>
    Stepped = 4,

    /// <summary>Into a parameter.</summary>
    Passed = 8,
}

/// <summary>The lattice of the scan. Joining takes the higher of each part, and the default is its bottom: no value at all.</summary>
internal struct Traits
{
    public const int ThroughField = 2;
    public const Trait Filling = Trait.Stored | Trait.Repeats;
    public const Trait AnyEnum = Trait.FromEnum | Trait.GivenEnum;

    public Trait Flags;

    /// <summary>One more than the highest constant that an index is, or that a counter is compared with; zero for any other index.</summary>
    public int Reach;

    // The fewest rows that a collection has, counted down from the top, so that the default is no bound.
    private int shortness;

    /// <summary>A value that is no enum or constant, and of whose length nothing is known.</summary>
    public static Traits Plain => new() { shortness = int.MaxValue };

    /// <summary>A collection to which anything may have been done.</summary>
    public static Traits Anything => new() { shortness = int.MaxValue, Flags = Trait.Blank | Filling };

    public int LeastRows
    {
        readonly get => int.MaxValue - shortness;
        set => shortness = int.MaxValue - value;
    }

    public readonly bool Has(Trait any) => (Flags & any) != 0;

    /// <summary>Joins other traits into these. False if that changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Join(in Traits other)
    {
        if ((Flags | other.Flags) == Flags && other.Reach <= Reach && other.shortness <= shortness)
            return false;
        Flags |= other.Flags;
        Reach = other.Reach > Reach ? other.Reach : Reach;
        shortness = other.shortness > shortness ? other.shortness : shortness;
        return true;
    }

    /// <summary>The transfer function: the traits of a value that is taken from a place with these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Traits After(Passage passage)
    {
        var after = this;
        after.Flags &= AnyEnum | Trait.CastFromEnum | Trait.Visible | Trait.Blank | Filling;
        after.Flags |= (Trait)((int)Flags >> ThroughField) & Filling;
        if (Has(AnyEnum))
            after.Flags = (after.Flags & ~AnyEnum) | EnumAfter(passage);
        if ((passage & Passage.Scaled) != 0)
            after.Flags &= ~Trait.CastFromEnum;
        if (passage != Passage.Plain)
            after.Reach = Reach > 0 ? int.MaxValue : 0;
        if ((passage & Passage.Far) != 0)
            (after.Flags, after.Reach) = (after.Flags & ~(Trait.CastFromEnum | Trait.Visible), 0);
        return after;
    }

    // A field hands what it was given to any method.
    private readonly Trait EnumAfter(Passage passage) =>
        Has(Trait.Reassigned) || (Has(Trait.Returned) && !Has(Trait.FromEnum)) ? Trait.None
        : (passage & Passage.Passed) != 0 ? Trait.GivenEnum
        : Has(Trait.Assigned | Trait.FromEnum) ? Trait.FromEnum
        : Trait.GivenEnum;
}
