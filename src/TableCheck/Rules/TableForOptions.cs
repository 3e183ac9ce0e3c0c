using System.Reflection.Metadata;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules;

/// <summary>The arguments of one <c>[TableFor]</c>, checked against each other and against the table's type.</summary>
internal sealed class TableForOptions
{
    private readonly AttributeArguments arguments;
    private readonly List<EnumInfo> enums;

    public TableForOptions(Annotation annotation, TableShape shape, List<EnumInfo> enums, EnumLayouts layouts)
    {
        (arguments, this.enums) = (annotation.Arguments, enums);
        var options = new LayoutOptions(layouts.EndMarkers)
        {
            Mode = shape.IsKeyed ? IndexMode.Key : (IndexMode)Number("Index", 0),
            First = Members("First", single: true) is [var first] ? first : null,
            Last = Members("Last", single: true) is [var last] ? last : null,
            Except = Members("Except"),
            Include = Members("Include"),
            Stride = Number("Stride", 1),
            Spare = Number("Spare", 0),
        };
        (Names, Labels, KeyName) = (Number("Names", 0) != 0, Number("Labels", 0) != 0, arguments["Key"] as string);
        Key = KeyName is null ? null : RowMember.Find(annotation.Member, shape.Row, KeyName);
        Holes = new(arguments, Innermost(shape, enums.Count)?.Row);
        Layouts = [layouts.Of(enums[0], options)];
        for (var i = 1; i < enums.Count; i++)
            Layouts.Add(layouts.Of(enums[i]));
        Problem ??= CheckLayout(shape, options) ?? CheckRows(shape, options) ?? Holes.Problem;
    }

    /// <summary>What is wrong with the attribute, if anything is.</summary>
    public string? Problem { get; private set; }

    /// <summary>One for each dimension.</summary>
    public List<EnumLayout> Layouts { get; }

    public RowMember? Key { get; }

    public string? KeyName { get; }

    public bool Names { get; }

    public bool Labels { get; }

    public RowEvidence Evidence => new(Key, Names, Labels);

    public HoleOptions Holes { get; }

    /// <summary>The shape that the last of so many dimensions belongs to; null if the table has fewer.</summary>
    public static TableShape? Innermost(TableShape? shape, int dimensions)
    {
        for (; shape is not null && dimensions > shape.Rank; shape = shape.Inner)
            dimensions -= shape.Rank;
        return shape;
    }

    private int Number(string name, int otherwise) =>
        arguments[name] is decimal number and >= int.MinValue and <= int.MaxValue ? (int)number : otherwise;

    private decimal[] Members(string option, bool single = false)
    {
        if (arguments.Named.GetValueOrDefault(option) is not { Value: not null } argument)
            return [];
        List<decimal> values = [];
        foreach (var item in single ? [argument] : argument.Items)
        {
            if (item is { Value: decimal value, Type.Enum: { } info } && info.FullName == enums[0].FullName && info.NameOf(value) is not null)
                values.Add(value);
            else
                Problem ??= $"{option} must be a member of '{enums[0].Name}', but it is {Describe(item)}";
        }
        return [.. values];
    }

    private static string Describe(Argument argument) => argument switch
    {
        { Value: decimal value, Type.Enum: { } info } =>
            info.NameOf(value) is { } name ? $"{info.Name}.{name}" : $"({info.Name}){value.Invariant()}",
        { Value: null } => "null",
        _ => $"of type '{argument.Type.ShortName}'",
    };

    private string? CheckLayout(TableShape shape, LayoutOptions options) => options switch
    {
        _ when Innermost(shape, enums.Count) is null =>
            $"it names {enums.Count} enums, but the table has fewer dimensions. For a flattened table write one enum and a Stride",
        { Mode: < IndexMode.Value or > IndexMode.Key } => "Index must be a member of TableIndex",
        _ when shape.IsKeyed && Number("Index", (int)IndexMode.Key) != (int)IndexMode.Key =>
            "a dictionary or set has keys, not positions; remove Index",
        { Stride: < 1 } => $"Stride must be 1 or more, but it is {options.Stride.Invariant()}",
        { Spare: < 0 } => $"Spare must be 0 or more, but it is {options.Spare.Invariant()}",
        { Mode: IndexMode.Key } and ({ Stride: not 1 } or { Spare: not 0 }) => "Stride and Spare do not apply to rows that are found by key",
        { Mode: IndexMode.Key } when shape.Rank > 1 => "the rows of a rectangular array have no keys; remove Index",
        { Mode: IndexMode.Bit, First: { } first } when !Layouts[0].IsSingleBit(first) => "with TableIndex.Bit, First must be a single bit",
        { First: { } first, Last: { } last } when (options.Mode == IndexMode.Bit ? enums[0].Bits(first) > enums[0].Bits(last) : first > last) =>
            $"First ('{enums[0].NameOf(first)}') comes after Last ('{enums[0].NameOf(last)}'); swap them",
        { Include.Length: > 0 } when Array.FindAll(options.Include, value => options.Except.Contains(value)) is [var both, ..] =>
            $"'{enums[0].NameOf(both)}' is in both Include and Except",
        _ => null,
    };

    private string? CheckRows(TableShape shape, LayoutOptions options)
    {
        if (KeyName is not null && Key is null)
            return $"Key names '{KeyName}', which is no field or property of '{shape.Row.ShortName}'";
        if (Key is not null && !CanHoldMember(Key.Type))
            return $"Key names '{KeyName}', which is of type '{Key.Type.ShortName}', not '{enums[0].Name}'";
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
