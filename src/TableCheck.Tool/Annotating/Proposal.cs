using TableCheck.Analysis.Rows;
using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Tables;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Annotating;

/// <summary>An attribute that holds for one table in one compilation.</summary>
/// <param name="Member">The table's full name.</param>
/// <param name="Name">Its name in messages.</param>
/// <param name="Project">The compilation.</param>
/// <param name="Layouts">One for each dimension.</param>
internal sealed record Proposal(string Member, string Name, BuiltProject Project, List<EnumLayout> Layouts)
{
    public const string TableFor = "TableFor";

    public string Attribute { get; init; } = TableFor;

    /// <summary>For <c>TableLength</c>, which has no layout: the metadata name of a type, and its constant.</summary>
    public (string Type, string Name)? Length { get; init; }

    public RowEvidence Evidence { get; init; } = new();

    public bool AllowNull { get; init; }

    public SourceLocation? Location { get; init; }

    /// <summary>The C# file that declares the table, and the offset of its name there.</summary>
    public (SourceFile File, int Position)? Site { get; init; }

    /// <summary>The metadata name of the type of its rows, if <c>nameof</c> can name a key in it.</summary>
    public string? RowType { get; init; }

    /// <summary>The comments that its rows need for <c>Labels</c> to hold, and the file of the rows.</summary>
    public (SourceFile File, List<TextEdit> Edits)? Comments { get; init; }

    /// <summary>The table has its attribute, which only gains <c>Labels</c>.</summary>
    public bool IsAddition { get; init; }

    public EnumInfo Enum => Layouts[0].Enum;

    /// <summary>The same for one declaration in every compilation.</summary>
    public string Identity => Leftovers.IdentityOf(Member, Location);
}
