using TableCheck.Discovery;
using TableCheck.Metadata;
using TableCheck.Rules;
using TableCheck.Tables;

namespace TableCheck.Reporting;

/// <summary>The tables that reports list: every static one, and any other that has an attribute or that an enum indexes.</summary>
internal static class Inventory
{
    public static List<TableInfo> Of(RuleContext context, List<Candidate> candidates, List<Annotation> annotations)
    {
        var assembly = Path.GetFileName(context.Code.Image.Path);
        var declared = annotations.Where(annotation => annotation.Name == "TableFor").ToLookup(annotation => annotation.Member);
        List<TableInfo> tables = [];
        foreach (var candidate in candidates)
        {
            context.Guard(candidate.Member, () =>
            {
                var named = candidate.Aliases.Prepend(candidate.Member).SelectMany(member => declared[member])
                    .SelectMany(annotation => annotation.Arguments.Positional).SelectMany(argument => argument.Items)
                    .Select(item => (item.Value as TypeSig)?.Enum);
                var enums = named.Concat(candidate.Enums).OfType<EnumInfo>().Select(info => info.FullName).Distinct().ToList();
                var isNamed = enums.Count > 0 || candidate.Attributes.Count > 0;
                if (!isNamed && (!candidate.Member.IsStatic || candidate.Member.Type.IsScalar))
                    return;
                var rows = context.Tables.Read(candidate.Member).Rows;
                // A method that computes a collection, or an object's own collection, is a table only if its length is fixed.
                if (rows is null && candidate.Attributes.Count == 0 && (candidate.Member is MethodDef || !candidate.Member.IsStatic))
                    return;
                tables.Add(new(assembly, candidate.Member.FullName, rows, enums, candidate.Attributes.Count > 0));
                tables.AddRange(candidate.Aliases.Select(alias =>
                    new TableInfo(assembly, alias.FullName, rows, enums, candidate.Attributes.Count > 0) { IsAlias = true }));
            });
        }
        return [.. tables.OrderBy(table => table.Name, StringComparer.Ordinal)];
    }
}
