using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[SameValuesAs]</c>, TBL012: an enum has the names and the values of another.</summary>
internal static class SameValuesRule
{
    public static readonly Rule Descriptor = new(
        "TBL012",
        "EnumsDiffer",
        RuleKind.Stated,
        "An enum with [SameValuesAs] differs from the other in a name or a value.",
        "Add, rename or renumber the member, or write Subset = true if members may be left out."
    );

    private const int MostReported = 10;

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Annotation annotation)
    {
        var type = annotation.Member.Owner;
        if (annotation.NamedType?.Enum is not { } other)
            return [queries.NotAnEnum(annotation, annotation.NamedType)];
        if (type.Facts.Enum is not { } own || own == other)
            return [queries.Misuse(annotation, type.IsEnum ? "it names the enum itself" : "it belongs on an enum")];
        return Compare(queries, annotation, own, other);
    }

    private static IEnumerable<Finding> Compare(AssemblyQueries queries, Annotation annotation, EnumInfo own, EnumInfo other)
    {
        var type = annotation.Member.Owner;
        var (mine, theirs) = own.Name == other.Name ? (own.FullName, other.FullName) : (own.Name, other.Name);
        var differing = own.Fields.FindAll(field => other.ValueOf(field.Name) != field.Value);
        for (var i = 0; i < Math.Min(differing.Count, MostReported); i++)
        {
            var (name, value) = (differing[i].Name, differing[i].Value.Invariant());
            var rest =
                i == MostReported - 1 && differing.Count > MostReported
                    ? $" {(differing.Count - MostReported).Invariant()} more members differ."
                    : "";
            yield return queries.Finding(
                Descriptor,
                type.FindField(name) ?? annotation.Member,
                other.ValueOf(name) is { } wanted
                    ? $"'{mine}.{name}' is {value} but '{theirs}.{name}' is {wanted.Invariant()}.{rest} Make it {wanted.Invariant()}."
                    : $"'{mine}.{name}' is no member of '{theirs}'.{rest} {Renaming(own, other, differing[i])}"
            );
        }
        // A member that is there under another name has been reported.
        var renamed = differing.Where(field => other.ValueOf(field.Name) is null).Select(field => field.Value).ToHashSet();
        var lacking = other.Fields.FindAll(field => own.ValueOf(field.Name) is null && !renamed.Contains(field.Value));
        if (lacking.Count > 0 && annotation.Arguments["Subset"] is not (decimal and not 0m))
        {
            var written = Phrases.List(lacking.Select(field => $"{field.Name} = {field.Value.Invariant()}"), lacking.Count);
            yield return queries.Finding(
                Descriptor,
                annotation.Member,
                $"'{mine}' lacks {Phrases.List(lacking.Select(field => $"'{field.Name}'"), lacking.Count)} of '{theirs}'. "
                    + $"Add {written}, or write Subset = true."
            );
        }
    }

    private static string Renaming(EnumInfo own, EnumInfo other, EnumField field) =>
        other.Named(field.Value).FirstOrDefault(theirs => own.ValueOf(theirs.Name) is null) is { } twin
            ? $"Rename it to '{twin.Name}', which has its value there."
            : "Remove it, or add it there.";
}
