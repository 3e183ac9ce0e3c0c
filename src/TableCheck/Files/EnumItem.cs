namespace TableCheck.Files;

/// <summary>A <c>TableCheckEnum</c> item, as the user wrote it. What is not given is empty.</summary>
/// <param name="Enum">The enum's full name.</param>
/// <param name="Files">Patterns, separated by semicolons and relative to the project.</param>
/// <param name="Key">The name of each member's entry.</param>
/// <param name="Text">What each file must hold for each member.</param>
/// <param name="Except">The members that need nothing.</param>
internal sealed record EnumItem(string Enum, string Files, string Key, string Text, string Except)
{
    public List<string> Patterns => Parts(Files, ';');

    public List<string> Excepted => Parts(Except, ';', ',', ' ', '\t', '\r', '\n');

    private static List<string> Parts(string list, params char[] separators) =>
        [.. list.Split(separators).Select(part => part.Trim()).Where(part => part.Length > 0)];
}
