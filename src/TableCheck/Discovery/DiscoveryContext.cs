using TableCheck.Code;
using TableCheck.Metadata;
using TableCheck.Rules;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>What the rules for tables without attributes share: how sure they must be, and how they word their advice.</summary>
internal sealed class DiscoveryContext(RuleContext rules, IndexTracer tracer, decimal threshold, int minRows)
{
    private readonly Dictionary<EnumInfo, EnumLayout> lenient = [];

    public RuleContext Rules => rules;

    public IndexTracer Tracer => tracer;

    public Guards Guards => field ??= new(rules.Code, tracer);

    public bool IsAlmost(decimal present, decimal needed) => present < needed && needed >= minRows && present >= threshold * needed;

    /// <summary>The table, if it is one thing whichever way the program goes.</summary>
    public TableView? View(Candidate candidate) =>
        rules.Tables.Read(candidate.Member) is { Tables: [var table, ..], Rows: not null }
            ? new(rules, candidate.Member, table, candidate.Shape)
            : null;

    /// <summary>The members that surely need a row: whatever at the end looks like a marker does not.</summary>
    public EnumLayout Lenient(EnumInfo info)
    {
        if (lenient.TryGetValue(info, out var known))
            return known;
        var strict = new EnumLayout(info, new(rules.EndMarkers) { Mode = IndexMode.Ordinal });
        List<decimal> markers = [];
        for (var i = strict.All.Count - 1; i >= 0
            && strict.All[i].Fields.TrueForAll(field =>
                Words.SuggestEnd(field.Name) || Words.SuggestNothing(field.Name) || rules.EndMarkers.Match(field.Name)); i--)
            markers.Add(strict.All[i].Value);
        return lenient[info] = markers.Count == 0
            ? strict
            : strict.With(strict.Options with { Except = strict.AssumedMarker is { } assumed ? [.. markers, assumed.Value] : markers });
    }

    /// <summary>The attribute that would enforce a table, with the options that this read calls for.</summary>
    public string Advice(EnumLayout layout, long offset = 0)
    {
        var (name, strict) = (layout.Enum.Name, new EnumLayout(layout.Enum, new(rules.EndMarkers)));
        var first = offset != 0 && layout.Enum.NameOf(-offset) is { } lowest ? $", First = {name}.{lowest}" : "";
        var last = layout.All is [.., var top] && (top.Value != strict.All[^1].Value || (layout.Enum.IsFlags && layout.Options.Mode != IndexMode.Key))
            ? $", Last = {name}.{top.Name}"
            : "";
        return Advice($"[TableFor(typeof({name}){first}{last})]");
    }

    public static string Advice(string attribute) =>
        $"Complete it and write {attribute} to keep it so, or write [PartialTable(\"why\")] if it is partial on purpose.";

    /// <summary>"'Type.Method' at File.cs(3,14)".</summary>
    public string Reader(Access access, Candidate table) =>
        $"'{access.Method.ShortName}'{(PlaceOf(access, table) is { } place ? $" at {Path.GetFileName(place.File)}({place.Line},{place.Column})" : "")}";

    public Place? PlaceOf(Access access, Candidate table) => rules.Source.ExpressionAt(
        new(access.Method, access.At),
        table.Accesses.Where(other => other.Dimension == 0).OrderBy(other => other.Method.Token).ThenBy(other => other.At)
            .Select(other => new CodePoint(other.Method, other.At)),
        [table.Member.WrittenName, .. table.Aliases.Select(alias => alias.Name)],
        isCall: false)?.Place;

    /// <summary>Whether the program adds to or replaces what the table's field holds, which makes it state and not a table.</summary>
    public bool IsState(Candidate table) =>
        table.Field is { } field
            && rules.Evaluator.Changes.Of(field, false)
            .Exists(change => change.Kind != Evaluation.Changes.ChangeKind.Field
                && (table.Shape.IsKeyed || change.Kind != Evaluation.Changes.ChangeKind.Set));

    public AssemblyCode Code => rules.Code;
}
