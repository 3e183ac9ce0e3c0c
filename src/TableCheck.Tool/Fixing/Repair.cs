using TableCheck.Source;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Fixing;

/// <summary>What <c>fix</c> makes of one table or count in one compilation. With no edits and no obstacle, it is right as it is.</summary>
/// <param name="Member">Its full name.</param>
/// <param name="Name">Its name in messages.</param>
/// <param name="Location">Where it is declared.</param>
/// <param name="Project">The compilation.</param>
internal sealed record Repair(string Member, string Name, SourceLocation? Location, BuiltProject Project)
{
    public const string Placeholder = "TODO";

    public SourceFile? File { get; init; }

    public List<TextEdit> Edits { get; init; } = [];

    /// <summary>What the edits do, such as "move 2 rows".</summary>
    public string Action { get; init; } = "";

    /// <summary>Why it cannot be mended here.</summary>
    public string? Obstacle { get; init; }

    /// <summary>What the user still has to do after the edits.</summary>
    public string? Rest { get; init; }

    /// <summary>The edits hold a row that does not compile until it is filled in.</summary>
    public bool StopsCompiling { get; init; }

    /// <summary>The full name of the enum whose order its rows are in.</summary>
    public string? Enum { get; init; }

    /// <summary>Its rows go by position, and do not show that they are in that order.</summary>
    public bool HidesOrder { get; init; }

    /// <summary>The edits give rows other positions.</summary>
    public bool HasMoved { get; init; }

    /// <summary>It is about the numbers of an enum, and not about a table.</summary>
    public bool Renumbers { get; init; }

    /// <summary>The number of rows after the edits.</summary>
    public int? Rows { get; init; }
}
