using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;
using TableCheck.Reads.Links;
using TableCheck.Reads.Verdicts;
using TableCheck.Source;
using TableCheck.Tables;

namespace TableCheck.Rules.Inferred;

/// <summary>
/// TBL107: a cast between two enums that share most names, where a member that gets to the cast has another value in each.
/// </summary>
internal sealed class MismatchedCastRule(AssemblyQueries queries)
{
    public static readonly Rule Descriptor = new(
        "TBL107",
        "CastChangesMember",
        RuleKind.Guess,
        "One enum is cast to another that has the same names with other values.",
        "Map the members by name, or give them the same values and put [SameValuesAs] on one of the enums."
    )
    {
        Rank = Rank.MismatchedCast,
    };

    private const int MostAsked = 50;

    private readonly EnumCasts casts = new(queries.Code, queries.Reads.Prefilter);
    private readonly Dictionary<EnumInfo, Dictionary<EnumInfo, List<EnumField>>> known = [];

    // A statement may have several casts, and each is to be pointed at.
    private readonly HashSet<SourceLocation> located = [];

    public List<Finding> Check()
    {
        List<Finding> findings = [];
        foreach (var point in queries.Reads.Prefilter.Instructions(Concern.Cast).TakeWhile(_ => queries.HasStepsLeft))
            queries.Guard(point.Method, () => findings.AddRange(casts.At(point).SelectMany(Check)));
        return findings;
    }

    private static string Spelling(EnumField field) => field.Name.Replace("_", "").ToUpperInvariant();

    // Two names in common, such as None and All, make a small enum no likeness of a large one.
    private static bool AreAlike(int shared, int smaller, int larger) =>
        shared >= 2 && 2 * shared > smaller && (2 * shared >= larger || shared > 2);

    private IEnumerable<Finding> Check(EnumCast cast)
    {
        if (
            cast.Target.Enum is not { } target
            || Differing(cast.Source.Enum!, target) is not [_, ..] differing
            || IsCorrected(cast.Use.Point)
        )
            return [];
        var (source, judge) = (cast.Source.Enum!, queries.Reads.NewJudge());
        var changed = differing
            .Take(MostAsked)
            .Where(field => judge.Reaches(cast.Use, cast.Source, Number.Exactly(field.Value, source.Underlying).Bits))
            .ToList();
        if (changed.Count == 0)
            return [];
        var holder = Holders.Of(queries.Code, cast.Use.Point.Method);
        var location = queries.Source.CastAt(cast.Source.Entry.Point, cast.Use.Point, cast.Target, located);
        if (location is not null)
            located.Add(location);
        var (from, to) = source.Name == target.Name ? (source.FullName, target.FullName) : (source.Name, target.Name);
        var changes = changed.Select(field =>
            $"'{field.Name}' into {Phrases.Show(Number.Exactly(field.Value, source.Underlying), target)}"
        );
        var finding = queries.Finding(
            Descriptor,
            holder,
            $"The cast from '{from}' to '{to}' in '{holder.ShortName}' turns {Phrases.List(changes, changed.Count)}: "
                + "the enums share names, but not their values. Map the members by name, or give them the same values and write "
                + "[SameValuesAs].",
            location,
            items: changed.Select(field => field.Name)
        );
        return [location is null ? finding : finding.About(Subject.Written("cast", location))];
    }

    // The variable, field or property that takes the result may be given another value afterwards.
    private bool IsCorrected(CodePoint use)
    {
        var body = queries.Code.Of(use.Method);
        var store = body[use.At];
        if (!store.StoresVariable && !store.StoresField && !(store.IsCall && body.MethodAt(use.At).Name.HasPrefix("set_")))
            return false;
        queries.Evaluator.Effort.Steps += body.Exit;
        var later = Enumerable
            .Range(use.At + 1, body.Exit - use.At - 1)
            .Where(at => (body[at].Op, body[at].Operand) == (store.Op, store.Operand));
        // Only a constant corrects it. One variable or setter may take many casts in turn.
        return Reachability.Of(body, later.Where(at => body[at - 1].IsInteger))[use.At];
    }

    // The members whose namesakes have other values; none unless the enums are alike.
    private List<EnumField> Differing(EnumInfo source, EnumInfo target)
    {
        if (known.Ensure(source).TryGetValue(target, out var differing))
            return differing;
        var (own, theirs) = (Members(source), Members(target).ToLookup(Spelling));
        var shared = own.FindAll(field => theirs.Contains(Spelling(field)));
        return known[source][target] = AreAlike(shared.Count, Math.Min(own.Count, theirs.Count), Math.Max(own.Count, theirs.Count))
            ? shared.FindAll(field =>
                theirs[Spelling(field)].All(twin => target.Bits(twin.Value) != source.Bits(field.Value) && twin.Value != field.Value)
            )
            : [];
    }

    // A count or a bound differs as soon as one enum has a member more, and is never cast.
    private List<EnumField> Members(EnumInfo info)
    {
        var top = info.Fields.Count == 0 ? 0 : info.Fields.Max(field => field.Value);
        // Nor is a combination of flags, such as All: the bits that it is made of keep their meaning.
        var hasBits = info.HasBits;
        return info.Fields.FindAll(field =>
            !field.IsEndMarker
            && (!hasBits || field.Value == 0 || info.IsSingleBit(field.Value))
            && !(field.Value == top && (Words.SuggestEnd(field.Name) || queries.Layouts.EndMarkers.Match(field.Name)))
        );
    }
}
