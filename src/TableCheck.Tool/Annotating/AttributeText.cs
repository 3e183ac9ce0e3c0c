using Microsoft.CodeAnalysis.CSharp;
using TableCheck.Metadata;

namespace TableCheck.Tool.Annotating;

/// <summary>Spells out a proposal as <c>TableFor(...)</c>, in one language.</summary>
/// <param name="language">As MSBuild names it.</param>
/// <param name="nameOf">How an enum is named at the place.</param>
internal sealed class AttributeText(string? language, Func<EnumInfo, string> nameOf)
{
    /// <summary>For a message, brackets included.</summary>
    public static string ToPaste(Proposal proposal)
    {
        var text = proposal.Length is var (type, name)
            ? $"TableLength({type.AfterLast('.').Replace('+', '.')}.{Identifier(name)})"
            : new AttributeText(proposal.Project["Language"], info => info.Name).Of(proposal, [], null);
        return proposal.Project["Language"] switch
        {
            "VB" => $"<{text}>",
            "F#" => $"[<{text}>]",
            _ => $"[{text}]",
        };
    }

    /// <summary>A name that is a keyword takes an <c>@</c>.</summary>
    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    /// <param name="proposal">The options.</param>
    /// <param name="marked">The members that a mark on the enum leaves out, so that <c>Except</c> need not.</param>
    /// <param name="rowType">How the rows' type is named at the place, if its key is in reach there.</param>
    public string Of(Proposal proposal, HashSet<decimal> marked, string? rowType)
    {
        var (options, evidence, yes) = (proposal.Layouts[0].Options, proposal.Evidence, language == "VB" ? "True" : "true");
        (string Name, string? Value)[] named =
        [
            ("First", options.First is { } first ? Members(proposal.Enum, [first]) : null),
            ("Last", options.Last is { } last ? Members(proposal.Enum, [last]) : null),
            ("Except", Members(proposal.Enum, [.. options.Except.Where(value => !marked.Contains(value))])),
            ("Include", Members(proposal.Enum, options.Include)),
            ("Stride", options.Stride > 1 ? options.Stride.Invariant() : null),
            ("Spare", options.Spare > 0 ? options.Spare.Invariant() : null),
            ("AllowSpare", options.AllowSpare ? yes : null),
            (
                "Key",
                evidence.Key is not { } key ? null
                : rowType is null ? $"\"{key.Name}\""
                : $"nameof({rowType}.{Identifier(key.Name)})"
            ),
            ("Names", evidence.Names ? yes : null),
            ("Labels", evidence.Labels ? yes : null),
            ("AllowNull", proposal.AllowNull ? yes : null),
        ];
        var given = named
            .Where(option => option.Value is not null)
            .Select(option => option.Name + (language == "VB" ? ":=" : " = ") + option.Value);
        return $"{proposal.Attribute}({string.Join(", ", proposal.Layouts.Select(layout => TypeOf(nameOf(layout.Enum))).Concat(given))})";
    }

    private string TypeOf(string name) =>
        language switch
        {
            "VB" => $"GetType({name})",
            "F#" => $"typeof<{name}>",
            _ => $"typeof({name})",
        };

    private string? Members(EnumInfo info, decimal[] values)
    {
        var names = values
            .Order()
            .Select(value => $"{nameOf(info)}.{(language == "C#" ? Identifier(info.NameOf(value)!) : info.NameOf(value))}")
            .ToList();
        return names.Count < 2
            ? names.FirstOrDefault()
            : language switch
            {
                "VB" => $"New {nameOf(info)}() {{{string.Join(", ", names)}}}",
                "F#" => $"[| {string.Join("; ", names)} |]",
                _ => $"new[] {{ {string.Join(", ", names)} }}",
            };
    }
}
