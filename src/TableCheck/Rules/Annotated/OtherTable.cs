using TableCheck.Analysis;
using TableCheck.Diagnostics;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary>The table that <c>[SameLengthAs]</c> or <c>[CountOf]</c> names, and its length.</summary>
internal sealed record OtherTable(Member Table, string Name, int Rows)
{
    /// <summary>Null if there is no such table or its length is not fixed. The fault then says which.</summary>
    public static OtherTable? Of(AssemblyQueries queries, Annotation annotation, out Finding? fault)
    {
        var arguments = annotation.Arguments.Positional;
        var name = arguments.LastOrDefault()?.Value as string ?? "";
        var type = arguments.Count > 1 ? arguments[0].Value as TypeSig : annotation.Member.Owner.Written.Sig;
        if (type is { Definition: null, Kind: TypeKind.Named, Primitive: 0 })
            return Elsewhere(queries, annotation, type, name, out fault);
        var table = arguments.Count > 1 ? Declared(type?.Definition, name) : type?.Definition?.Resolve(null, name);
        return Measure(queries, annotation, table, queries.Tables, type?.ShortName, name, out fault);
    }

    private static Member? Declared(TypeDef? type, string name) =>
        type is null ? null : TypeDef.Lineage(type.Sig).SelectMany(owner => owner.Definition!.Named(name)).FirstOrDefault();

    private static OtherTable? Elsewhere(AssemblyQueries queries, Annotation annotation, TypeSig type, string name, out Finding? fault)
    {
        var references = queries.Code.Image.References;
        if (references.Declarer(type.Assembly, type.Name) is not { } path)
        {
            fault = queries.NotFound(annotation.Member, type);
            return null;
        }
        using var image = AssemblyImage.Open(path, references);
        var reader = new TableReader(new(new AssemblyCode(image, queries.Code.Cancellation)));
        return Measure(queries, annotation, Declared(image.FindType(type.Name), name), reader, type.ShortName, name, out fault);
    }

    private static OtherTable? Measure(
        AssemblyQueries queries,
        Annotation annotation,
        Member? named,
        TableReader reader,
        string? type,
        string name,
        out Finding? fault
    )
    {
        var table = named
            ?.Owner.Named(name)
            .Find(overload => TableShape.WrongForm(overload) is null && TableShape.Of(overload) is not null);
        if (table is null || table == annotation.Member)
        {
            fault = queries.Misuse(
                annotation,
                (named, table) switch
                {
                    (null, _) =>
                        $"'{type}' has no member '{name}'. For a table of another type write (typeof(Other), nameof(Other.{name}))",
                    (_, null) => $"'{named.ShortName}' is not a table",
                    _ => "it names the table itself",
                }
            );
            return null;
        }
        fault = null;
        var value = reader.Read(table);
        var thrown = value.Tables.Find(option => option.Thrown is not null)?.Thrown;
        if (value.Rows is { } rows && thrown is null)
            return new(table, table.ShortName, rows);
        var what = $"The length of '{table.ShortName}', which '{annotation.Member.ShortName}' must match,";
        fault = queries.NotFixed(annotation.Member, what, thrown ?? value.WhyRowsUnknown!);
        return null;
    }
}
