using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Source;

namespace TableCheck.Rules;

/// <summary>Makes the findings that rules return.</summary>
internal static class NewFinding
{
    /// <param name="queries">The assembly.</param>
    /// <param name="rule">What the member breaks.</param>
    /// <param name="member">The member.</param>
    /// <param name="message">What is wrong, and what to write.</param>
    /// <param name="location">Where, if not at the member's name.</param>
    /// <param name="about">The enum that it has not followed.</param>
    /// <param name="items">What a warning is about, by which a baseline accepts it.</param>
    public static Finding Finding(
        this AssemblyQueries queries,
        Rule rule,
        Member member,
        string message,
        SourceLocation? location = null,
        EnumInfo? about = null,
        IEnumerable<string>? items = null
    ) =>
        new(rule, Phrases.OneLine(message), member.FullName, location ?? queries.Source.LocationOf(member))
        {
            Enum = about?.FullName,
            ItemLines = string.Join("\n", items?.Select(Phrases.OneLine) ?? []),
        };

    /// <summary>The same for a table. Without a location it points at the table.</summary>
    public static Finding Finding(
        this TableView view,
        Rule rule,
        string message,
        SourceLocation? location = null,
        IEnumerable<string>? items = null
    ) => view.Queries.Finding(rule, view.Member, message, location ?? view.Location, items: items);
}
