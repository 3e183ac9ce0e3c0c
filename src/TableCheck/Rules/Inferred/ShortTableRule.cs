using System.Text.RegularExpressions;
using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Reads.Verdicts;
using TableCheck.Tables;

namespace TableCheck.Rules.Inferred;

/// <summary>
/// TBL101: a table is almost long enough for the enum that indexes it, and a member without a row gets to a read that throws.
/// </summary>
internal static class ShortTableRule
{
    public static readonly Rule Descriptor = new(
        "TBL101",
        "AlmostLongEnough",
        RuleKind.Guess,
        "A table that an enum indexes is almost, but not quite, long enough for it.",
        Advice.Annotate
    )
    {
        Rank = Rank.MissingRow,
    };

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Candidate candidate)
    {
        foreach (var read in candidate is { IsBare: true, Shape.IsKeyed: false } ? candidate.Reads : [])
        {
            if (
                read.Index.Enum is not { } info
                || queries.Layouts.Lenient(info).All is not [.., var top]
                || !queries.MayLack(candidate, read, read.LastRowFor(top.Value))
            )
                continue;
            if (queries.View(candidate) is not { } view || queries.Expected(read, view.Table) is not { Missing: [_, ..] } expected)
                continue;
            var (rows, stride, judge) = (read.RowsIn(view.Table)!.Value, read.Index.Stride, queries.Reads.JudgeOf(candidate)!);
            var last = read.LastRowFor(expected.Members[^1].Value);
            var (needed, lacking) = (Math.Floor(last / stride) + 1, Math.Ceiling((last + 1 - rows) / stride));
            if (!queries.IsAlmost(needed - lacking, needed) || expected.Failing(judge) is not [_, ..] failing)
                continue;
            if (
                IsForPartOfTheEnum(read, expected, judge)
                || IsSizedByBound(view, expected.Layout.Enum, (rows - read.Index.Offset) / (decimal)stride)
            )
                continue;
            var shortfall = Shortfall.Of(view, read, expected.Layout, expected.Members[^1], failing);
            var advice = Advice.For(candidate, Advice.Attribute(queries.Layouts, read, expected));
            var finding = view.Finding(
                Descriptor,
                $"{shortfall} It is read in {queries.Reader(read, candidate)}. {advice}",
                items: failing.Select(member => member.Name)
            );
            return [finding.About(Subject.LengthOf(candidate), Subject.RowsOf(candidate))];
        }
        return [];
    }

    // If several members would be read before the start too, the code has a range in mind that its callers keep to, and that may end early.
    private static bool IsForPartOfTheEnum(Read read, Expectation expected, Judge judge) =>
        expected.Members.CountBefore(member => read.Index.For(member.Value) >= 0) is > 1 and var before
        && judge.Ask(read, expected.Members[before - 1].Value) != Verdict.KeptOut;

    // A size that is written with an alias, or with a member that is named like a bound, says where the table is meant to end.
    private static bool IsSizedByBound(TableView view, EnumInfo info, decimal end)
    {
        var bounds = info.Fields.FindAll(field =>
            field.Value <= end && field.Value >= end - 1 && (Words.SuggestEnd(field.Name) || info.Named(field.Value)[0] != field)
        );
        if (bounds.Count == 0 || view.Table.Origin is not { } site)
            return false;
        return view.Queries.Source.CreationAt(new(site.Method, site.At), view.Member) is { } creation
            ? creation.Sizes().Exists(size => bounds.Exists(bound => Regex.IsMatch(size, $@"\b{Regex.Escape(bound.Name)}\b")))
            : view.Table.IsBuffer || bounds.Exists(bound => Words.SuggestEnd(bound.Name) && info.Named(bound.Value).Count > 1);
    }
}
