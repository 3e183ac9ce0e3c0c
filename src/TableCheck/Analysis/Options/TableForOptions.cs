using System.Reflection.Metadata;
using TableCheck.Analysis.Rows;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Analysis.Options;

/// <summary>The arguments of one <c>[TableFor]</c>, checked against each other and against the table's type.</summary>
internal sealed class TableForOptions
{
    private readonly string? keyName;
    private readonly List<EnumInfo> enums;

    /// <summary>As an attribute states them.</summary>
    public TableForOptions(Annotation annotation, TableShape shape, List<EnumInfo> enums, EnumLayouts layouts, bool isByValue)
    {
        var arguments = new OptionReader(annotation.Arguments, enums[0]);
        var options = arguments.Layout(layouts, shape.IsKeyed);
        (this.enums, keyName) = (enums, annotation.Arguments["Key"] as string);
        Evidence = new(
            keyName is null ? null : RowMember.Find(annotation.Member, shape.Row, keyName),
            arguments.IsOn("Names"),
            arguments.IsOn("Labels")
        );
        Holes = new(annotation.Arguments, Innermost(shape, enums.Count)?.Row);
        Layouts = [layouts.Of(enums[0], options), .. enums.Skip(1).Select(inner => layouts.Of(inner))];
        (IsByValue, Unique) = (isByValue, arguments.IsOn("Unique"));
        var rowProblem =
            !isByValue ? CheckRows(shape, options)
            : Labels ? "the values name their members themselves; remove Labels"
            : null;
        Problem = arguments.Problem ?? CheckLayout(shape, options) ?? rowProblem ?? Holes.Problem;
    }

    /// <summary>As they are proposed for a table that has no attribute yet.</summary>
    public TableForOptions(TableShape shape, List<EnumLayout> layouts, RowEvidence evidence, bool allowNull)
    {
        (enums, keyName) = (layouts.ConvertAll(layout => layout.Enum), evidence.Key?.Name);
        (Layouts, Evidence, Holes) = (layouts, evidence, new(allowNull));
        Problem = CheckLayout(shape, layouts[0].Options) ?? CheckRows(shape, layouts[0].Options);
    }

    /// <summary>What is wrong with the attribute, if anything is.</summary>
    public string? Problem { get; }

    /// <summary>One for each dimension.</summary>
    public List<EnumLayout> Layouts { get; }

    public RowEvidence Evidence { get; }

    public RowMember? Key => Evidence.Key;

    public bool Names => Evidence.Names;

    public bool Labels => Evidence.Labels;

    public HoleOptions Holes { get; }

    public bool Unique { get; }

    /// <summary>The members are the values of a dictionary.</summary>
    public bool IsByValue { get; }

    /// <summary>What is wrong with the members that some options name, if anything is.</summary>
    public static string? RangeProblem(EnumLayout layout) =>
        (layout.Options, layout.Enum) switch
        {
            ({ First: { } first, Last: { } last } options, var info)
                when (options.Mode == IndexMode.Bit ? info.Bits(first) > info.Bits(last) : first > last) =>
                $"First ('{info.NameOf(first)}') comes after Last ('{info.NameOf(last)}'); swap them",
            (var options, var info) when Array.FindAll(options.Include, value => options.Except.Contains(value)) is [var both, ..] =>
                $"'{info.NameOf(both)}' is in both Include and Except",
            _ => null,
        };

    /// <summary>The shape that the last of so many dimensions belongs to; null if the table has fewer.</summary>
    public static TableShape? Innermost(TableShape? shape, int dimensions)
    {
        for (; shape is not null && dimensions > shape.Rank; shape = shape.Inner)
            dimensions -= shape.Rank;
        return shape;
    }

    private string? CheckLayout(TableShape shape, LayoutOptions options) =>
        options switch
        {
            _ when Innermost(shape, enums.Count) is null =>
                $"it names {enums.Count} enums, but the table has fewer dimensions. For a flattened table write one enum and a Stride",
            { Mode: < IndexMode.Value or > IndexMode.Key } => "Index must be a member of TableIndex",
            { Stride: < 1 } => $"Stride must be 1 or more, but it is {options.Stride.Invariant()}",
            { Spare: < 0 } => $"Spare must be 0 or more, but it is {options.Spare.Invariant()}",
            { Mode: IndexMode.Key } and ({ Stride: not 1 } or { Spare: not 0 }) =>
                "Stride and Spare do not apply to rows that are found by key",
            { Mode: IndexMode.Key, AllowSpare: true } =>
                "rows that are found by key may always be more than the members; remove AllowSpare",
            { Mode: IndexMode.Key } when shape.Rank > 1 => "the rows of a rectangular array have no keys; remove Index",
            { Mode: IndexMode.Bit, First: { } first } when !Layouts[0].IsSingleBit(first) =>
                "with TableIndex.Bit, First must be a single bit",
            _ => RangeProblem(Layouts[0]),
        };

    private string? CheckRows(TableShape shape, LayoutOptions options)
    {
        if (keyName is not null && Key is null)
            return $"Key names '{keyName}', which is no field or property of '{shape.Row.ShortName}'";
        if (Key is not null && !CanHoldMember(Key.Type))
            return $"Key names '{keyName}', which is of type '{Key.Type.ShortName}', not '{enums[0].Name}'";
        if ((Key is not null || Names) && shape.Rank > 1)
            return "Key and Names do not apply to a rectangular array";
        var isNamedByKey = shape.Key?.Primitive == PrimitiveTypeCode.String;
        if (Names && shape.Row.Primitive != PrimitiveTypeCode.String && !isNamedByKey)
            return $"Names needs rows that are strings, but they are of type '{shape.Row.ShortName}'";
        var rowsAreKeys = options.Mode == IndexMode.Key && Key is null && shape.Row.Name != "System.Collections.Generic.KeyValuePair`2";
        return (shape.Key ?? (rowsAreKeys ? shape.Row : null)) is { } key ? CheckKeyType(shape, key) : null;
    }

    private string? CheckKeyType(TableShape shape, TypeSig key)
    {
        var isText = key.Primitive == PrimitiveTypeCode.String;
        if (CanHoldMember(key) || (Names && isText))
            return null;
        var problem = $"its {(shape.IsKeyed ? "keys" : "rows")} are of type '{key.ShortName}', not '{enums[0].Name}'";
        if (isText)
            return problem + ". If they are the members' names, write Names = true";
        return shape.IsKeyed ? problem : problem + ". Write Key = nameof(...) to say which part of a row holds its member";
    }

    private bool CanHoldMember(TypeSig type) =>
        type.IsInteger || type.Name is "System.Object" or "System.Enum" || type.Enum?.FullName == enums[0].FullName;
}
