using TableCheck.Source;

namespace TableCheck.Tool.Showing;

/// <summary>One member beside its row. Either may be missing.</summary>
/// <param name="Row">The row's position.</param>
/// <param name="Member">The member's name.</param>
/// <param name="Value">The row, as it is written or as it was evaluated.</param>
/// <param name="Note">What is wrong, if anything is.</param>
internal sealed record SheetLine(string Row, string Member, string Value, string Note = "");

/// <summary>A table as <c>show</c> prints it.</summary>
internal sealed record Sheet(string Title, SourceLocation? Location, List<SheetLine> Lines, List<string> Readers)
{
    public string Identity => $"{Title} {Location} {string.Concat(Lines)}";
}
