using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Reporting;

/// <summary>The tables that reports list: every static one, and any other that has an attribute or that an enum indexes.</summary>
/// <param name="queries">The assembly.</param>
/// <param name="withDetails">Also find each table's place, which coverage alone does not need.</param>
internal sealed class Inventory(AssemblyQueries queries, bool withDetails)
{
    private readonly string assembly = Path.GetFileName(queries.Code.Image.Path);
    private readonly ILookup<Member, Annotation> declared = queries
        .Annotations.Where(annotation => annotation.Name == "TableFor")
        .ToLookup(annotation => annotation.Member);

    public List<TableInfo> Tables()
    {
        List<TableInfo> tables = [];
        foreach (var candidate in queries.Reads.Index.Candidates.All)
        {
            queries.Guard(candidate.Member, () =>
            {
                if (Describe(candidate) is not { } table)
                    return;
                tables.Add(table);
                tables.AddRange(
                    candidate.Aliases.Select(alias =>
                        table with
                        {
                            Name = alias.FullName,
                            Location = LocationOf(alias),
                            CountsForCoverage = false,
                        }
                    )
                );
            });
        }
        foreach (var (method, options) in queries.Methods)
            tables.Add(
                new(assembly, method.FullName, options.Layout.Members.Count, [options.Layout.Enum.FullName], true, TableStatus.Annotated)
                {
                    Location = LocationOf(method),
                }
            );
        return [.. tables.OrderBy(table => table.Name, StringComparer.Ordinal)];
    }

    private TableInfo? Describe(Candidate candidate)
    {
        var members = candidate.Local is null ? candidate.Aliases.Prepend(candidate.Member) : [];
        var named = members
            .SelectMany(member => declared[member])
            .SelectMany(annotation => annotation.Arguments.Items)
            .Select(item => (item.Value as TypeSig)?.Enum);
        var indexing = candidate.Originals.Prepend(candidate).SelectMany(table => table.Enums);
        var enums = named.Concat(indexing).OfType<EnumInfo>().Select(info => info.FullName).Distinct().ToList();
        var isAnnotated = candidate.Attributes.Count > 0;
        if (
            enums.Count == 0
            && (!candidate.CanBeAnnotated || (!isAnnotated && (!candidate.Member.IsStatic || candidate.Member.Type.IsScalar)))
        )
            return null;

        // A field that only copies a table is that table under another name.
        var source = candidate is { Reads: [], Originals: [var only] } ? only : candidate;
        var value = queries.Reads.ValueOf(source);
        // What a method computes is a table only if its length is fixed, and a dictionary that starts empty is filled as the program runs.
        if (
            (value.Rows is null && !isAnnotated && candidate.Member is MethodDef)
            || (candidate.Local is not null && value.Rows is null or 0)
        )
            return null;
        var (status, reason) = isAnnotated ? (TableStatus.Annotated, null) : StatusOf(source, value);
        return new(assembly, candidate.Member.FullName, value.Rows, enums, isAnnotated, status)
        {
            Reason = reason,
            Location = candidate.Local is null || !withDetails ? LocationOf(candidate.Member) : queries.View(candidate, new(0)).Location,
            CountsForCoverage =
                candidate.CanBeAnnotated
                && (isAnnotated || (candidate.Reads.Count > 0 && queries.Tables.Read(candidate.Member).Rows is not null)),
        };
    }

    private (TableStatus Status, string? Reason) StatusOf(Candidate table, TableValue value)
    {
        if (table.Attributes.Count > 0)
            return (TableStatus.Annotated, null);
        if (queries.View(table) is not { } view)
            return (TableStatus.Unknown, $"it depends on {value.WhyRowsUnknown!.Reason}");
        var expected = table.Reads.Where(read => read.Index.Enum is not null).Select(read => queries.Expected(read, view.Table)).ToList();
        if (expected.Find(read => read is { Missing: [_, ..] }) is { } lacking)
            return (TableStatus.Short, Phrases.Lack(lacking.Missing));
        if (expected.Count == 0)
            return (TableStatus.Unknown, "no enum indexes it");
        if (expected.Contains(null))
            return (
                TableStatus.Unknown,
                view.Table.Entries is null ? "its rows are not all of one known length" : "its keys are not constants"
            );
        return (TableStatus.Complete, null);
    }

    private Source.SourceLocation? LocationOf(Member member) => withDetails ? queries.Source.Find(member)?.Name : null;
}
