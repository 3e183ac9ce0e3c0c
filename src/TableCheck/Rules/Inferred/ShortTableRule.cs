using System.Text.RegularExpressions;
using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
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
    );

    public static bool Check(AssemblyQueries queries, Candidate candidate)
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
            var shortfall = Shortfall(view, read, expected.Layout, expected.Members[^1], failing);
            var advice = Advice.For(candidate, Advice.Attribute(queries.Layouts, read, expected));
            view.Report(
                Descriptor,
                $"{shortfall} It is read in {queries.Reader(read, candidate)}. {advice}",
                items: failing.Select(member => member.Name)
            );
            return true;
        }
        return false;
    }

    /// <param name="view">The table.</param>
    /// <param name="read">A read of it.</param>
    /// <param name="layout">The enum that it reads by.</param>
    /// <param name="top">The highest member that needs a row.</param>
    /// <param name="pastTheEnd">The members to blame, unless the rows show that the gap is elsewhere.</param>
    public static string Shortfall(TableView view, Read read, EnumLayout layout, EnumMember top, List<EnumMember> pastTheEnd)
    {
        var (stride, first) = (read.Index.Stride, -Math.Floor((decimal)read.Index.Offset / read.Index.Stride));
        var needed = Math.Max(read.LastRowFor(top.Value) + 1, (top.Value - first + 1) * stride);
        var byValue = layout.With(
            layout.Options with
            {
                Mode = IndexMode.Value,
                First = first == 0 ? null : first,
                Last = top.Value,
                Stride = (int)stride,
            }
        );
        var gap = read.Dimension == 0 ? Gap.In(view, byValue) : null;
        var has =
            read.Dimension < view.Table.Dimensions.Length
                ? view.Has(read.Dimension)
                : $"Each row of {view.Name} has {Phrases.Rows(read.RowsIn(view.Table)!.Value)}";
        return $"{has} but '{layout.Enum.Name}', which indexes it, needs {needed.Invariant()}: {gap?.Phrase ?? Phrases.Lack(pastTheEnd)}.";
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
