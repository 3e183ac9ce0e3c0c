using TableCheck.Code;
using TableCheck.Evaluation.Changes;
using TableCheck.Metadata;
using TableCheck.Rules;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>What the rules for tables without attributes share: how sure they must be, and how they word their advice.</summary>
internal sealed class DiscoveryContext(RuleContext rules, decimal threshold, int minRows)
{
    private readonly Dictionary<EnumInfo, EnumLayout> lenient = [];

    public RuleContext Rules => rules;

    public AssemblyCode Code => rules.Code;

    public IndexTracer Tracer { get; } = new(rules.Code);

    public Guards Guards => field ??= new(Code, Tracer);

    public static string Advice(string attribute) =>
        $"Complete it and write {attribute} to keep it so, or write [PartialTable(\"why\")] if it is partial on purpose.";

    public bool IsAlmost(decimal present, decimal needed) => present < needed && needed >= minRows && present >= threshold * needed;

    /// <summary>The table, if it is one thing whichever way the program goes.</summary>
    public TableView? View(Candidate candidate) => rules.Tables.Read(candidate.Member) is { Tables: [var table, ..], Rows: not null }
        ? new(rules, candidate.Member, table, candidate.Shape)
        : null;

    /// <summary>The members that surely need a row: whatever at the end looks like a marker does not.</summary>
    public EnumLayout Lenient(EnumInfo info) => lenient.GetValueOrDefault(info) ?? (lenient[info] = WithoutMarkers(info));

    /// <summary>The attribute that would enforce a table, with the options that this read calls for.</summary>
    public string Advice(EnumLayout layout, long offset = 0)
    {
        var (info, top) = (layout.Enum, layout.All.LastOrDefault());
        var endsEarly = top is not null
            && (top.Value != rules.Layouts.Of(info).All[^1].Value || (info.IsFlags && layout.Options.Mode != IndexMode.Key));
        var first = offset != 0 && info.NameOf(-offset) is { } lowest ? $", First = {info.Name}.{lowest}" : "";
        var last = endsEarly ? $", Last = {info.Name}.{top!.Name}" : "";
        return Advice($"[TableFor(typeof({info.Name}){first}{last})]");
    }

    /// <summary>"'Type.Method' at File.cs(3,14)".</summary>
    public string Reader(Access access, Candidate table) => PlaceOf(access, table) is { } place
        ? $"'{access.Method.ShortName}' at {Path.GetFileName(place.File)}({place.Line},{place.Column})"
        : $"'{access.Method.ShortName}'";

    public Place? PlaceOf(Access access, Candidate table) => rules.Source.ExpressionAt(new(access.Method, access.At), table.Reads)?.Place;

    /// <summary>Whether the program adds to or replaces what the table's field holds, which makes it state and not a table.</summary>
    public bool IsState(Candidate table) => table.Field is { } field && rules.Evaluator.Changes.Of(field, isDeep: false)
        .Exists(change => change.Kind != ChangeKind.Field && (table.Shape.IsKeyed || change.Kind != ChangeKind.Set));

    private EnumLayout WithoutMarkers(EnumInfo info)
    {
        var strict = rules.Layouts.Of(info, IndexMode.Ordinal);
        List<decimal> markers = [];
        for (var i = strict.All.Count - 1; i >= 0 && strict.All[i].Fields.TrueForAll(LooksLikeMarker); i--)
            markers.Add(strict.All[i].Value);
        if (markers.Count == 0)
            return strict;
        if (strict.AssumedMarker is { } assumed)
            markers.Add(assumed.Value);
        return strict.With(strict.Options with { Except = [.. markers] });
    }

    private bool LooksLikeMarker(EnumField field) =>
        Words.SuggestEnd(field.Name) || Words.SuggestNothing(field.Name) || rules.Layouts.EndMarkers.Match(field.Name);
}
