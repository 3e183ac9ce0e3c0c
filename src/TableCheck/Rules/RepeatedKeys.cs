using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Rules;

/// <summary>The findings for a table that gives a key twice, with an attribute or without.</summary>
internal static class RepeatedKeys
{
    public const int MostReported = 10;

    /// <param name="view">The table.</param>
    /// <param name="rule">What to report under.</param>
    /// <param name="repeat">The two rows.</param>
    /// <param name="keys">The enum of its keys, if they are members.</param>
    /// <param name="lack">What else the repeat explains, as the end of a sentence.</param>
    public static Finding Of(TableView view, Rule rule, Repeat repeat, EnumInfo? keys, string lack = "")
    {
        var location = view.LocationOf(repeat.Second);
        var finding = view.Finding(rule, Message(view, repeat.Second.Key, keys, repeat.Throws, lack), location);
        if (repeat.Second.Site is { } site)
            finding = finding.About(Subject.Store(site));
        return location is null ? finding : finding.About(Subject.Written("key", location));
    }

    public static string Message(TableView view, Value key, EnumInfo? info, bool throws, string lack = "")
    {
        var aliases =
            info is not null && Box.Open(key) is Number number
                ? info.Named(number.As(info.Underlying)).Skip(1).Select(alias => $"'{alias.Name}'").ToList()
                : [];
        var also = aliases.Count > 0 ? $" (also named {Phrases.List(aliases, aliases.Count)})" : "";
        var outcome = throws ? ", which throws at run time" : "";
        return $"{view.Subject} gives the key {Phrases.Show(key, info)}{also} twice{outcome}{lack}. "
            + "Remove one of the rows, or correct its key.";
    }
}
