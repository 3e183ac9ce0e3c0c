using TableCheck.Source;

namespace TableCheck.Tool.Editing;

/// <summary>Something that a command did not do, and why.</summary>
/// <param name="Member">The full name of the table or constant.</param>
/// <param name="Place">Where that is, if known.</param>
/// <param name="Message">What stands in the way, and what to write.</param>
/// <param name="IsForHand">The user can do it. Otherwise it is only worth knowing.</param>
internal sealed record Leftover(string Member, Place? Place, string Message, bool IsForHand = true)
{
    public override string ToString() =>
        $"{(Place is { } place ? $"{place.File}({place.Line},{place.Column})" : Member + " ")}: {(IsForHand ? "to do" : "note")}: {Message}";
}
