using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Analysis.Options;

/// <summary>Reads the named arguments of a <c>[TableFor]</c>, and notes the first that is of the wrong kind.</summary>
internal sealed class OptionReader(AttributeArguments arguments, EnumInfo info)
{
    public string? Problem { get; private set; }

    public bool IsOn(string name) => Number(name, 0) != 0;

    public LayoutOptions Layout(EnumLayouts layouts, bool isKeyed)
    {
        var options = new LayoutOptions(layouts.EndMarkers)
        {
            Mode = isKeyed ? IndexMode.Key : (IndexMode)Number("Index", 0),
            First = Members("First", single: true) is [var first] ? first : null,
            Last = Members("Last", single: true) is [var last] ? last : null,
            Except = Members("Except"),
            Include = Members("Include"),
            Stride = Number("Stride", 1),
            Spare = Number("Spare", 0),
            AllowSpare = IsOn("AllowSpare"),
        };
        if (isKeyed && Number("Index", (int)IndexMode.Key) != (int)IndexMode.Key)
            Problem ??= "a dictionary or set has keys, not positions; remove Index";
        return options;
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
            if (item is { Value: decimal value, Type.Enum: { } given } && given.FullName == info.FullName && info.NameOf(value) is not null)
                values.Add(value);
            else
                Problem ??= $"{option} must be a member of '{info.Name}', but it is {Describe(item)}";
        }
        return [.. values];
    }

    private static string Describe(Argument argument) =>
        argument switch
        {
            { Value: decimal value, Type.Enum: { } given } => given.NameOf(value) is { } name
                ? $"{given.Name}.{name}"
                : $"({given.Name}){value.Invariant()}",
            { Value: null } => "null",
            _ => $"of type '{argument.Type.ShortName}'",
        };
}
