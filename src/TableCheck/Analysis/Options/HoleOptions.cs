using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Analysis.Options;

/// <summary>What counts as a hole: the options that <c>[TableFor]</c> and <c>[TableLength]</c> share.</summary>
internal sealed class HoleOptions
{
    public HoleOptions(bool allowNull) => AllowNull = allowNull;

    public HoleOptions(AttributeArguments arguments, TypeSig? row)
    {
        AllowNull = arguments["AllowNull"] is decimal and not 0m;
        if (arguments.Named.GetValueOrDefault("Placeholder") is not { Value: { } value } given || row is null)
            return;
        Placeholder = (value, row.Storage) switch
        {
            (_, PrimitiveTypeCode.Object) when value is string or decimal or double => Constants.Of(value, given.Type),
            (string text, PrimitiveTypeCode.String) => new Text(text),
            (decimal or double, PrimitiveTypeCode.Single or PrimitiveTypeCode.Double) => Constants.Of(
                value is decimal whole ? (double)whole : value,
                row
            ),
            (decimal number, >= PrimitiveTypeCode.Boolean and <= PrimitiveTypeCode.UInt64 and var storage)
                when (given.Type.Enum is null || given.Type.Enum.FullName == row.Enum?.FullName)
                    && Conversions.Checked(number, storage) is Number exact => exact,
            (TypeSig type, _) when row.Name == "System.Type" => new Token(type),
            _ => null,
        };
        if (Placeholder is null)
            Problem = $"Placeholder is of type '{given.Type.ShortName}', so no row of type '{row.ShortName}' can equal it";
    }

    public bool AllowNull { get; }

    public Value? Placeholder { get; }

    public string? Problem { get; }
}
