using System.Text.RegularExpressions;

namespace TableCheck.Tests.Editing;

/// <summary>
/// Source before and after an edit, in one text: <c>«added»</c> is only in the second, and <c>‹removed›</c> only in the first.
/// </summary>
internal static partial class Marked
{
    public static string Before(string marked) => Added().Replace(Removed().Replace(marked, "$1"), "");

    public static string After(string marked) => Removed().Replace(Added().Replace(marked, "$1"), "");

    [GeneratedRegex("«(.*?)»", RegexOptions.Singleline)]
    private static partial Regex Added();

    [GeneratedRegex("‹(.*?)›", RegexOptions.Singleline)]
    private static partial Regex Removed();
}
