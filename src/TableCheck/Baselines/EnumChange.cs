using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Baselines;

/// <summary>How an enum differs from its record.</summary>
internal sealed class EnumChange
{
    private readonly Dictionary<decimal, decimal> earlierValues = [];

    public EnumChange(UsedEnum used, RecordedEnum recorded, EnumLayouts layouts)
    {
        (Used, Recorded) = (used, recorded);
        var numbers = recorded.Active.ToLookup(member => member.Name, member => member.Value);
        var gone = recorded.Active.Where(member => Enum.Find(member.Name) is null).ToLookup(member => member.Value);
        foreach (var member in EnumLayout.Distinct(Enum, _ => true))
        {
            var before = member.Fields.SelectMany(field => numbers[field.Name]).ToList();
            // A name that is not recorded, with the number of one that is gone, is that one renamed.
            if (before.Count == 0 && gone[member.Value].FirstOrDefault() is { } former)
                Renamed[former.Name] = member;
            if (before.Count > 0 || gone.Contains(member.Value))
                earlierValues[member.Value] = before.Count == 0 || before.Contains(member.Value) ? member.Value : before[0];
        }
        var real = layouts.Of(Enum, IndexMode.Ordinal).All;
        New = real.FindAll(member => !earlierValues.ContainsKey(member.Value));
        Moved = real.FindAll(member => EarlierValue(member.Value) is { } value && value != member.Value);
        var kept = earlierValues.Values.ToHashSet();
        Removed = [.. gone.Where(names => !kept.Contains(names.Key)).Select(names => names.First())];
    }

    public UsedEnum Used { get; }

    public EnumInfo Enum => Used.Info;

    public RecordedEnum Recorded { get; }

    /// <summary>Ascending. End markers, aliases and members that need no row are never new.</summary>
    public List<EnumMember> New { get; }

    /// <summary>The same, and of flags only the single bits.</summary>
    public List<EnumMember> NewToFollow => field ??= New.FindAll(member => !Enum.IsFlags || Enum.IsSingleBit(member.Value));

    /// <summary>The recorded members that have another number now.</summary>
    public List<EnumMember> Moved { get; }

    public List<RecordedMember> Removed { get; }

    /// <summary>By their former names.</summary>
    public Dictionary<string, EnumMember> Renamed { get; } = [];

    /// <summary>Those of an assembly's enums, and of the enums of its references, that differ from a baseline.</summary>
    public static List<EnumChange> In(AssemblyImage image, Baseline baseline, EnumLayouts layouts)
    {
        List<EnumChange> changes = [];
        foreach (var used in UsedEnum.InReachOf(image, baseline, baseline.Mentions))
        {
            if (baseline.Find(used) is { } recorded && !IsAsRecorded(used.Info, recorded.Members))
                changes.Add(new(used, recorded, layouts));
        }
        return changes;
    }

    /// <summary>The number that a member had; null if it is not recorded.</summary>
    public decimal? EarlierValue(decimal value) => earlierValues.TryGetValue(value, out var earlier) ? earlier : null;

    /// <summary>How a table with this layout was laid out for the recorded members.</summary>
    public EnumLayout Before(EnumLayout layout)
    {
        var fields = Enum
            .Fields.Where(field => earlierValues.ContainsKey(field.Value))
            .Select(field => field with { Value = earlierValues[field.Value] })
            .Concat(Removed.Select(member => new EnumField(member.Name, member.Value, [])));
        var options = layout.Options;
        return new(
            new(Enum.MetadataName, Enum.Underlying, [.. fields]) { IsFlags = Enum.IsFlags },
            options with
            {
                First = options.First is { } first ? EarlierValue(first) ?? first : null,
                Last = options.Last is { } last ? EarlierValue(last) ?? (last - New.Count(member => member.Value <= last)) : null,
                Except = [.. options.Except.Select(EarlierValue).OfType<decimal>()],
                Include = [.. options.Include.Select(EarlierValue).OfType<decimal>()],
            }
        );
    }

    /// <summary>The position that each recorded member of a layout had, by its number now.</summary>
    public Dictionary<decimal, decimal> EarlierPositions(EnumLayout layout)
    {
        var positions = Before(layout).Members.ToDictionary(member => member.Value, member => member.Position);
        return layout
            .Members.Where(member => EarlierValue(member.Value) is { } value && positions.ContainsKey(value))
            .ToDictionary(member => member.Value, member => positions[earlierValues[member.Value]]);
    }

    // Both are in the order of their numbers, so only aliases need a search.
    private static bool IsAsRecorded(EnumInfo info, List<RecordedMember> members)
    {
        var isSame = members.Count == info.Fields.Count;
        for (var i = 0; isSame && i < members.Count; i++)
        {
            var (member, field) = (members[i], info.Ascending[i]);
            isSame =
                !member.IsRetired
                && member.Value == field.Value
                && (member.Name == field.Name || info.ValueOf(member.Name) == member.Value);
        }
        return isSame;
    }
}
