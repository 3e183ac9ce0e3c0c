using TableCheck.Metadata;

namespace TableCheck.Baselines;

/// <summary>One name of an enum, as a baseline has it. A name whose number differs between configurations is there once for each.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Value">Its number.</param>
/// <param name="IsRetired">It was removed from an enum whose numbers are stored, and its number may not be used again.</param>
internal sealed record RecordedMember(string Name, decimal Value, bool IsRetired = false);

/// <summary>An enum, as a baseline has it.</summary>
/// <param name="name">Its full name.</param>
/// <param name="assembly">The one that declares it; null for the framework, whose assemblies differ from target to target.</param>
/// <param name="read">Gives its members. A build reads only those of the enums that it uses.</param>
internal sealed class RecordedEnum(string name, string? assembly, Func<IEnumerable<RecordedMember>> read)
{
    public const string DefaultStorage = "int";

    public string Name => name;

    public string? Assembly => assembly;

    /// <summary>The keyword of its underlying type.</summary>
    public string Storage { get; init; } = DefaultStorage;

    /// <summary>Its numbers were recorded under <c>[StableValues]</c>.</summary>
    public bool IsStable { get; init; }

    public List<RecordedMember> Members => field ??= [.. read()];

    public IEnumerable<RecordedMember> Active => Members.Where(member => !member.IsRetired);

    /// <summary>The same in every file that has it.</summary>
    public string Key => $"{name} {assembly}";

    public RecordedEnum With(IEnumerable<RecordedMember> members) =>
        new(name, assembly, () => members) { Storage = Storage, IsStable = IsStable };

    /// <summary>Whether most of its names are an enum's, which tells one that has moved from a namesake.</summary>
    public bool IsLike(EnumInfo info) => 2 * Active.Count(member => info.Find(member.Name) is not null) > Active.Count();
}

/// <summary>One thing that an accepted warning is about, such as one member that a table lacks.</summary>
internal sealed record AcceptedWarning(string Assembly, string Code, string Member, string Item);
