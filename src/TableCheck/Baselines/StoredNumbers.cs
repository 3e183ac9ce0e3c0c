using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Baselines;

internal enum NumberFaultKind
{
    /// <summary>The member, or the whole enum, is not recorded yet.</summary>
    Unrecorded,
    Removed,
    Renumbered,

    /// <summary>It has the number, or the stored name, of a retired member.</summary>
    Reused,
    Renamed,
    OtherStorage,
}

/// <param name="Kind">What is wrong.</param>
/// <param name="Field">The member; null if it is about the enum.</param>
/// <param name="Recorded">What the baseline has instead.</param>
internal sealed record NumberFault(NumberFaultKind Kind, EnumField? Field = null, RecordedMember? Recorded = null)
{
    public bool CanBeAccepted => Kind is NumberFaultKind.Unrecorded or NumberFaultKind.Removed;
}

/// <summary>An enum with <c>[StableValues]</c>, compared with its record.</summary>
internal sealed class StoredNumbers
{
    private readonly UsedEnum used;

    /// <param name="used">The enum.</param>
    /// <param name="baseline">Null if there is none.</param>
    /// <param name="layouts">Says which member is an end marker.</param>
    /// <param name="storesNames">Its names are stored too.</param>
    public StoredNumbers(UsedEnum used, Baseline? baseline, EnumLayouts layouts, bool storesNames)
    {
        this.used = used;
        Recorded = baseline?.Find(used) is { IsStable: true } own ? own : UnderFormerName(baseline);
        Markers = [.. Enum.Fields.Where(field => field.IsEndMarker), .. layouts.Of(Enum).AssumedMarker?.Fields ?? []];

        // A name that was pinned as a real member stays pinned.
        Markers.RemoveAll(marker => Recorded?.Members.Exists(member => member.Name == marker.Name) == true);
        Faults = Recorded is null ? [new(NumberFaultKind.Unrecorded)] : [.. Compare(Recorded, storesNames)];
    }

    public UsedEnum Used => used;

    public EnumInfo Enum => used.Info;

    /// <summary>Null if its numbers are not pinned yet.</summary>
    public RecordedEnum? Recorded { get; }

    /// <summary>End markers grow with the enum. They are not stored, and not recorded.</summary>
    public List<EnumField> Markers { get; }

    public List<NumberFault> Faults { get; }

    /// <summary>The record after accepting. With a fault that cannot be accepted, it stays as it is.</summary>
    public RecordedEnum Accepted()
    {
        if (!Faults.TrueForAll(fault => fault.CanBeAccepted))
            return Recorded!;
        var now = used.AsRecord();
        var retired = Faults
            .Where(fault => fault.Kind == NumberFaultKind.Removed)
            .Select(fault => fault.Recorded! with { IsRetired = true })
            .Concat(Recorded?.Members.Where(member => member.IsRetired) ?? []);
        List<RecordedMember> members = [.. now.Members.Where(member => !Markers.Exists(marker => marker.Name == member.Name)), .. retired];
        return new(now.Name, now.Assembly, () => members) { Storage = now.Storage, IsStable = true };
    }

    // Renaming the enum must not set its numbers free.
    private RecordedEnum? UnderFormerName(Baseline? baseline) =>
        baseline?.Enums.Find(other =>
            other.IsStable
            && other.Assembly == used.Assembly
            && other.IsLike(Enum)
            && UsedEnum.In(used.Definition!.Image, name => name == other.Name).Count == 0
        );

    private IEnumerable<NumberFault> Compare(RecordedEnum recorded, bool storesNames)
    {
        if (recorded.Storage != PrimitiveNames.Keyword(Enum.Underlying))
            yield return new(NumberFaultKind.OtherStorage);
        var byName = recorded.Active.ToLookup(member => member.Name);
        var gone = recorded.Active.Where(member => Enum.Find(member.Name) is null).ToLookup(member => member.Value);
        var retired = recorded.Members.FindAll(member => member.IsRetired);
        var fields = Enum.Fields.FindAll(field => !Markers.Contains(field));
        var kept = fields
            .Where(field => byName[field.Name].Any(member => member.Value == field.Value))
            .Select(field => field.Value)
            .ToHashSet();
        var unrecorded = fields.Where(field => !byName.Contains(field.Name)).ToLookup(field => field.Value);
        foreach (var field in fields)
        {
            if (byName[field.Name].FirstOrDefault() is { } before)
            {
                if (!byName[field.Name].Any(member => member.Value == field.Value))
                    yield return new(NumberFaultKind.Renumbered, field, before);
            }
            else if (retired.Find(member => member.Value == field.Value || (storesNames && member.Name == field.Name)) is { } earlier)
            {
                yield return new(NumberFaultKind.Reused, field, earlier);
            }
            else if (!kept.Contains(field.Value) && !gone.Contains(field.Value) && unrecorded[field.Value].First() == field)
            {
                yield return new(NumberFaultKind.Unrecorded, field);
            }
        }
        foreach (var names in gone)
        {
            var successor = unrecorded[names.Key].FirstOrDefault() ?? (kept.Contains(names.Key) ? Enum.Named(names.Key)[0] : null);
            if (successor is null || storesNames)
                yield return new(successor is null ? NumberFaultKind.Removed : NumberFaultKind.Renamed, successor, names.First());
        }
    }
}
