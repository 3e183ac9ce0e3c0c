using TableCheck.Metadata;

namespace TableCheck.Tables;

/// <summary>The values of <c>TableIndex</c>, as the attribute stores them.</summary>
internal enum IndexMode
{
    Value,
    Ordinal,
    Bit,
    Key,
}

/// <summary>One value of an enum, under all its names.</summary>
internal sealed class EnumMember(EnumField first)
{
    private List<EnumField>? fields;

    public decimal Value => first.Value;

    public List<EnumField> Fields => fields ??= [first];

    public string Name => first.Name;

    /// <summary>It is named like <c>None</c> or <c>Unknown</c>, so code rarely looks it up.</summary>
    public bool IsNothing => Fields.TrueForAll(name => Words.SuggestNothing(name.Name));

    /// <summary>Its place among the members of one layout, before any stride.</summary>
    public decimal Position { get; set; }
}

/// <summary>What a table says about how its rows belong to an enum.</summary>
internal sealed record LayoutOptions(NamePatterns EndMarkers)
{
    public IndexMode Mode { get; init; }

    public decimal? First { get; init; }

    public decimal? Last { get; init; }

    public decimal[] Except { get; init; } = [];

    public decimal[] Include { get; init; } = [];

    public int Stride { get; init; } = 1;

    public int Spare { get; init; }

    public bool AllowSpare { get; init; }

    /// <summary>Nothing is given but the mode.</summary>
    public bool IsPlain => this is { First: null, Last: null, Except: [], Include: [], Stride: 1, Spare: 0, AllowSpare: false };
}

/// <summary>Which members of an enum need a row, where, and how many rows that makes.</summary>
internal sealed class EnumLayout
{
    public EnumLayout(EnumInfo info, LayoutOptions options)
    {
        (Enum, Options) = (info, options);
        All = Distinct(info, field => !field.NeedsNoRow && !field.IsEndMarker);
        if (options.Except.Length > 0)
            All.RemoveAll(member => options.Except.Contains(member.Value));
        if (All is [.., var top] && IsNamedLikeMarker(top))
            AssumedMarker = All.Pop();
        Members = All.TrueForAll(Covers) ? All : All.FindAll(Covers);
        for (var i = 0; i < Members.Count; i++)
            Members[i].Position = PositionOf(Members[i], i);
        Slots = CountSlots();
    }

    public EnumInfo Enum { get; }

    public LayoutOptions Options { get; }

    /// <summary>Those that need a row, ascending.</summary>
    public List<EnumMember> Members { get; }

    /// <summary>The same before the range and the index mode are applied.</summary>
    public List<EnumMember> All { get; }

    /// <summary>The member that is taken as the end marker for its name alone.</summary>
    public EnumMember? AssumedMarker { get; }

    /// <summary>The places for members and gaps.</summary>
    public decimal Slots { get; }

    public decimal Rows => (Slots * Options.Stride) + Options.Spare;

    /// <summary>The values of some of an enum's names, ascending.</summary>
    public static List<EnumMember> Distinct(EnumInfo info, Predicate<EnumField> counts)
    {
        List<EnumMember> members = new(info.Fields.Count);
        foreach (var field in info.Ascending)
        {
            if (!counts(field))
                continue;
            if (members.Count > 0 && members[^1].Value == field.Value)
                members[^1].Fields.Add(field);
            else
                members.Add(new(field));
        }
        return members;
    }

    public bool IsSingleBit(decimal value) => Enum.IsSingleBit(value);

    /// <summary>The same enum under other options.</summary>
    public EnumLayout With(LayoutOptions options) => new(Enum, options);

    private bool IsNamedLikeMarker(EnumMember top) =>
        top.Fields.Count == 1
        && Options.EndMarkers.Match(top.Name)
        && !Enum.Fields.Exists(field => field.IsEndMarker)
        && top.Value != Options.Last
        && top.Value != Options.First
        && !Options.Include.Contains(top.Value);

    private decimal PositionOf(EnumMember member, int ordinal) =>
        Options.Mode switch
        {
            IndexMode.Value => member.Value - (Options.First ?? 0),
            IndexMode.Bit => BitOf(member.Value) - BitOf(Options.First ?? 1),
            _ => ordinal,
        };

    private decimal CountSlots()
    {
        if (Members.Count == 0)
            return 0;
        return Options is { Mode: IndexMode.Value, Last: null } && Enum.IsFlags
            ? AllBits() - (Options.First ?? 0) + 1
            : Math.Max(Members[0].Position, Members[^1].Position) + 1;
    }

    private bool Covers(EnumMember member) =>
        Options.Mode switch
        {
            IndexMode.Bit => IsSingleBit(member.Value)
                && BitOf(member.Value) >= BitOf(Options.First ?? 1)
                && (Options.Last is not { } last || Enum.Bits(member.Value) <= Enum.Bits(last)),
            _ when member.Value < Options.First || member.Value > Options.Last => false,
            IndexMode.Value => Options.First is not null || member.Value >= 0,
            IndexMode.Key => !Enum.IsFlags || IsSingleBit(member.Value),
            _ => true,
        };

    private int BitOf(decimal value)
    {
        var bit = 0;
        for (var bits = Enum.Bits(value); bits > 1; bits >>= 1)
            bit++;
        return bit;
    }

    private decimal AllBits() => Members.Aggregate(0UL, (bits, member) => member.Value > 0 ? bits | (ulong)member.Value : bits);
}
