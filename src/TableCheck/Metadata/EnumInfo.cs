using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>One name of an enum. A <see cref="decimal"/> holds the values of every underlying type.</summary>
internal sealed record EnumField(string Name, decimal Value, MemberAttribute[] Attributes)
{
    public bool IsEndMarker { get; } = Array.Exists(Attributes, attribute => attribute.Type == "TableCheck.EndMarkerAttribute");

    public bool NeedsNoRow { get; } = Array.Exists(Attributes, attribute => attribute.Type == "TableCheck.NoRowAttribute");
}

/// <summary>An attribute on a member of an enum.</summary>
/// <param name="Type">Its full name.</param>
/// <param name="Arguments">As they are encoded, so equal for equal arguments.</param>
internal sealed record MemberAttribute(string Type, byte[] Arguments);

/// <summary>An enum as it is declared.</summary>
internal sealed class EnumInfo(string metadataName, PrimitiveTypeCode underlying, List<EnumField> fields)
{
    private ILookup<string, EnumField>? byName;

    public string MetadataName => metadataName;

    public string FullName => field ??= metadataName.Replace('+', '.');

    public string Name => field ??= CompilerNames.Plain(metadataName.AfterLast('+').AfterLast('.'));

    public PrimitiveTypeCode Underlying => underlying;

    /// <summary>In the order of declaration.</summary>
    public List<EnumField> Fields => fields;

    /// <summary>By value, and the names of one value in the order of declaration.</summary>
    public List<EnumField> Ascending => field ??= Sorted();

    public bool IsFlags { get; init; }

    public bool RequiresFullTables { get; init; }

    /// <summary>The bits of a value, as wide as the underlying type.</summary>
    public ulong Bits(decimal value) =>
        (value < 0 ? unchecked((ulong)(long)value) : (ulong)value) & (ulong.MaxValue >> (64 - (8 * underlying.Size())));

    /// <summary>It is marked <c>[Flags]</c>, and its members do not simply count up, as those of some such enums do.</summary>
    public bool HasBits => IsFlags && (NameOf(3) is null || (NameOf(5) ?? NameOf(6)) is null);

    public bool IsSingleBit(decimal value) => Bits(value) is var bits && bits != 0 && (bits & (bits - 1)) == 0;

    /// <summary>The first name of a value, or null if it has none.</summary>
    public string? NameOf(decimal value)
    {
        var first = Ascending.CountBefore(field => field.Value >= value);
        return first < fields.Count && Ascending[first].Value == value ? Ascending[first].Name : null;
    }

    /// <summary>The value that has this name, if any has.</summary>
    public decimal? ValueOf(string name) => Find(name)?.Value;

    public EnumField? Find(string name) => (byName ??= fields.ToLookup(field => field.Name))[name].FirstOrDefault();

    /// <summary>The names of a value, in the order of declaration.</summary>
    public List<EnumField> Named(decimal value)
    {
        var first = Ascending.CountBefore(field => field.Value >= value);
        return Ascending.GetRange(first, Ascending.CountBefore(field => field.Value > value) - first);
    }

    private List<EnumField> Sorted()
    {
        for (var i = 1; i < fields.Count; i++)
        {
            if (fields[i - 1].Value > fields[i].Value)
                return [.. fields.OrderBy(field => field, Comparer<EnumField>.Create((left, right) => left.Value.CompareTo(right.Value)))];
        }
        return fields;
    }
}
