using System.Reflection.Metadata;
using TableCheck.Analysis;
using TableCheck.Analysis.Options;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Reads.Methods;
using TableCheck.Tables;

namespace TableCheck.Tool.Showing;

/// <summary>Lays the members of an enum beside what a method gives for each.</summary>
internal static class MethodSheets
{
    /// <summary>The methods of that name which have the attribute, or else take one enum.</summary>
    public static IEnumerable<Sheet> Named(AssemblyQueries queries, Predicate<string> isWanted) =>
        from type in queries.Code.Image.Types
        from method in type.Methods
        where method.HasBody && isWanted(method.FullName)
        let options = queries.Methods.GetValueOrDefault(method) ?? Unstated(queries, method)
        where options is not null
        select Of(queries, method, options);

    // A method that only reads a table of its own is shown as that table.
    private static MethodOptions? Unstated(AssemblyQueries queries, MethodDef method) =>
        MethodTable.EnumParameters(method) is [var (position, info)]
        && !queries.Reads.Index.Candidates.All.Exists(table => table.Member == method && table.Enums.Any())
            ? new(method, position, queries.Layouts.Of(info, IndexMode.Key), names: false, allowNull: false)
            : null;

    private static Sheet Of(AssemblyQueries queries, MethodDef method, MethodOptions options)
    {
        var layout = options.Layout;
        var table = new MethodTable(queries.Evaluator, method, options.Position, layout.Enum, needsResults: true)
        {
            IsHole = options.IsHole,
        };
        var lines = layout.Members.Take(Sheets.MostLines).Select(member => LineOf(member, table.Of(member.Value), options));
        return new($"{method.FullName}: a method, by {layout.Enum.FullName}", queries.Source.Find(method)?.Name, [.. lines], []);
    }

    private static SheetLine LineOf(EnumMember member, Handling handling, MethodOptions options) =>
        new(
            member.Value.Invariant(),
            member.Name,
            handling.Result is { } result ? Sheets.Shortened(Written(result, options.Result)) : "",
            handling switch
            {
                { Throws: true } => "missing: it throws",
                { WhyUnknown: { } why } => $"it depends on {why.Reason}",
                _ => options.IsHole(handling.Result!) ? "a hole" : "",
            }
        );

    private static string Written(Value result, TypeSig type) =>
        RowValues.Plain(result) switch
        {
            _ when type.Primitive == PrimitiveTypeCode.Void => "returns",
            Unknown => "?",
            Choice choice => string.Join(" or ", choice.Options.Select(option => Written(option, type))),
            Number truth when type.Primitive == PrimitiveTypeCode.Boolean => truth.Bits != 0 ? "true" : "false",
            Number letter when type.Primitive == PrimitiveTypeCode.Char => $"'{(char)letter.Bits}'",
            var known => Phrases.Show(known, (type.Name == Casts.Nullable ? type.Element : type).Enum),
        };
}
