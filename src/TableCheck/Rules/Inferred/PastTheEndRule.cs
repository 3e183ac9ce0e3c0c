using System.Reflection.Metadata;
using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Reads;
using TableCheck.Reads.Verdicts;

namespace TableCheck.Rules.Inferred;

/// <summary>TBL104: a constant, a loop with a constant bound, or a member that the table's attribute covers is read past the end.</summary>
internal static class PastTheEndRule
{
    public static readonly Rule Descriptor = new(
        "TBL104",
        "ReadPastTheEnd",
        RuleKind.Guess,
        "A constant, a loop, or a member that the table's attribute covers is read past the end of the table.",
        "Add the missing rows, or correct the index, the bound or the attribute."
    )
    {
        Rank = Rank.ReadPastTheEnd,
    };

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Candidate candidate)
    {
        if (candidate.Shape.IsKeyed)
            yield break;
        foreach (var read in candidate.Reads)
        {
            var message = read.Index.Enum is null ? OfFixedIndex(queries, candidate, read) : OfMember(queries, candidate, read);
            if (message is null)
                continue;
            var location = queries.LocationOf(read, candidate);
            var item = $"{queries.NameOf(read).Trim('\'')}:{Reach(read)}";
            var finding = queries.View(candidate)!.Finding(Descriptor, message, location, [item]).About(Subject.LengthOf(candidate));
            yield return location is null ? finding : finding.About(Subject.Written("read", location));
        }
    }

    // The highest index, or the last member.
    private static string Reach(Read read) => read.Index.Enum?.Ascending[^1].Name ?? read.Index.Offset.Invariant();

    private static string? OfFixedIndex(AssemblyQueries queries, Candidate candidate, Read read)
    {
        var last = read.Index.Offset + read.Site.Extent - 1;
        if (!MayBeAsShort(queries, candidate, read, last) || !queries.MayLack(candidate, read, last))
            return null;
        if (queries.View(candidate) is not { } view || read.RowsIn(view.Table) is not { } rows || last < rows)
            return null;
        var judge = queries.Reads.JudgeOf(candidate)!;
        if (judge.Ask(read, rows) != Verdict.Fails)
            return null;
        if (!read.Index.IsCounter)
        {
            return $"Index {last.Invariant()} is past the end of {Extent(view, read)}. "
                + $"Add the row, or correct the index in {queries.NameOf(read)}.";
        }
        var remedy = candidate.CanBeAnnotated && read.Dimension == 0 ? " and write [TableLength] with the loop's bound" : "";
        return $"A loop in {queries.NameOf(read)} goes up to index {judge.Highest.Invariant()}, but {Indexed(view, read)} has "
            + $"{Length(view, read)}. "
            + $"Add the missing rows{remedy}, or loop to the table's length.";
    }

    private static string Extent(TableView view, Read read) => $"{Indexed(view, read)}, which has {Length(view, read)}";

    private static string Indexed(TableView view, Read read) => read.IsOfRow ? $"each row of {view.Name}" : view.Name;

    private static string Length(TableView view, Read read) =>
        read.Dimension < view.Table.Dimensions.Length ? view.Size(read.Dimension) : Phrases.Rows(read.RowsIn(view.Table)!.Value);

    // Methods make many arrays and index them by constants. Nearly all are plainly long enough, or of no fixed length, and need no
    // evaluating.
    private static bool MayBeAsShort(AssemblyQueries queries, Candidate candidate, Read read, long last)
    {
        if (candidate.Local is not { Creation: var point })
            return true;
        var creation = new Node(queries.Code.FlowOf(point.Method), point.At);
        return creation.Instruction.Op switch
        {
            ILOpCode.Newarr or ILOpCode.Ldstr => read.Dimension == 0 && creation.ConstantLength <= last,
            _ when creation.Callee.Name == "CreateSpan" => true,
            _ => candidate.Shape.Kind == Metadata.CollectionKind.Span && creation.Operand(creation.OperandCount - 1)?.Constant <= last,
        };
    }

    private static string? OfMember(AssemblyQueries queries, Candidate candidate, Read read)
    {
        var options = candidate
            .Aliases.Prepend(candidate.Member)
            .Select(queries.Options.GetValueOrDefault)
            .FirstOrDefault(stated => stated is not null);
        if (
            candidate.Local is not null
            || options?.Layouts.ElementAtOrDefault(read.Dimension) is not { } layout
            || layout.Enum != read.Index.Enum
            || queries.View(candidate) is not { } view
            || read.RowsIn(view.Table) is not { } rows
        )
            return null;
        var failing = layout.Members.FindAll(member =>
            read.LastRowFor(member.Value) >= rows && queries.Reads.JudgeOf(candidate)!.Ask(read, member.Value) == Verdict.Fails
        );
        return failing.Count == 0
            ? null
            : $"{Phrases.Names(failing)} {(failing.Count == 1 ? "is" : "are")} read past the end of {Extent(view, read)}: "
                + $"its attribute puts '{failing[0].Name}' at row {(failing[0].Position * layout.Options.Stride).Invariant()}, "
                + $"but {queries.NameOf(read)} reads row {read.Index.For(failing[0].Value).Invariant()}. "
                + "Correct the index, or the attribute and the rows.";
    }
}
