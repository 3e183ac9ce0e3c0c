using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>An operand of an instruction.</summary>
internal sealed record Operand(CodePoint Point, int Position);

/// <summary>A collection that is made inside a method, and that no field or getter stands for.</summary>
/// <param name="Creation">The instruction that makes it.</param>
/// <param name="Exit">Where it is read, or leaves that method.</param>
internal sealed record LocalTable(CodePoint Creation, Operand Exit);

/// <summary>Something whose type could make it a table: a member, or a collection inside one.</summary>
internal sealed class Candidate(Member member, TableShape shape)
{
    /// <summary>For a local table, the method or property that it is written in.</summary>
    public Member Member => member;

    public TableShape Shape => shape;

    public LocalTable? Local { get; set; }

    /// <summary>The properties that only hand it out.</summary>
    public List<PropertyDef> Aliases { get; } = [];

    /// <summary>The field that holds it: itself, or a property's backing field.</summary>
    public FieldDef? Field { get; init; } = member as FieldDef;

    /// <summary>Its field is assigned outside the initialiser, so an attribute could establish nothing about it.</summary>
    public bool IsAssignedLate { get; init; }

    /// <summary>The tables that it is only another name for.</summary>
    public List<Candidate> Originals { get; } = [];

    public List<Read> Reads { get; set; } = [];

    /// <summary>The attributes on it or on an alias.</summary>
    public List<string> Attributes { get; } = [];

    /// <summary>No attribute says anything about it.</summary>
    public bool IsBare => Attributes.Count == 0;

    public bool CanBeAnnotated => Local is null && !IsAssignedLate;

    /// <summary>The enums that index or key it.</summary>
    public IEnumerable<EnumInfo> Enums => Reads.Select(read => read.Index.Enum).OfType<EnumInfo>().Distinct();
}
