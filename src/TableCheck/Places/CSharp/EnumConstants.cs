using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TableCheck.Source.CSharp;

namespace TableCheck.Places.CSharp;

/// <summary>An expression whose value is fixed.</summary>
/// <param name="Value">A <see cref="decimal"/> or a string.</param>
/// <param name="Enum">The enum that it is written as a member of, as in <c>E.A</c>, <c>(int)E.A</c> and <c>nameof(E.A)</c>.</param>
internal sealed record Constant(object Value, EnumValues? Enum)
{
    /// <summary>The number that it is, or the number of the member that it is the name of.</summary>
    public decimal? NumberIn(EnumValues values) => Value is string name ? values.Enum.ValueOf(name) : (decimal)Value;
}

/// <summary>Tells which types are the enums that are looked for, and which expressions are their members.</summary>
internal sealed class EnumConstants(CSharpBinder binder, List<EnumValues> enums)
{
    private readonly ILookup<string, EnumValues> byName = enums.ToLookup(values => SymbolNames.Comparable(values.Enum.MetadataName));
    private readonly Dictionary<ITypeSymbol, EnumValues?> bySymbol = new(SymbolEqualityComparer.Default);

    /// <summary>Null unless the type, or the type that it makes nullable, is one of the enums.</summary>
    public EnumValues? EnumOf(ITypeSymbol? type)
    {
        if (type.Unlifted() is not INamedTypeSymbol { TypeKind: TypeKind.Enum } symbol)
            return null;
        if (!bySymbol.TryGetValue(symbol, out var found))
            bySymbol[symbol] = found = byName[SymbolNames.Of(symbol)].FirstOrDefault(values => binder.IsSameEnum(symbol, values.Enum));
        return found;
    }

    /// <summary>The enum that a value is of, also if it has been cast to a number or boxed.</summary>
    public EnumValues? EnumOf(IOperation value) =>
        value is IConversionOperation { OperatorMethod: null } conversion && !IsOfAnEnum(value)
            ? EnumOf(conversion.Operand)
            : EnumOf(value.Type);

    /// <summary>Null if it is not fixed, or is a member of some other enum.</summary>
    public Constant? ConstantOf(IOperation operation)
    {
        var bare = operation.Unconverted();
        if (NamedBy(bare) is { } named)
            return named;
        if (bare is IFieldReferenceOperation { Field: { IsStatic: true, IsReadOnly: true } field } && EnumOf(field.Type) is { } values)
            return InitialValueOf(field) is { } number ? new(number, values) : null;
        if (EnumOf(operation) is { } own)
            return NumberOf(bare.ConstantValue.Value) is { } number ? new(number, own) : null;
        return IsOfAnEnum(operation) || IsOfAnEnum(bare) ? null : PlainConstant(bare);
    }

    /// <summary>The member that an expression names by itself: <c>E.A</c>, a constant of the enum's type, or <c>(E)3</c>.</summary>
    public (EnumValues Enum, MemberSet Member)? MemberNamedBy(IOperation operation)
    {
        if (EnumOf(operation.Type) is not { } values)
            return null;
        var number = operation switch
        {
            IFieldReferenceOperation { Field: { IsStatic: true, IsReadOnly: true } field } => InitialValueOf(field),
            IFieldReferenceOperation reference => NumberOf(reference.Field.ConstantValue),
            ILocalReferenceOperation => NumberOf(operation.ConstantValue.Value),
            IConversionOperation { IsImplicit: false, Operand: ILiteralOperation or IFieldReferenceOperation } cast
                when !IsOfAnEnum(cast.Operand) => NumberOf(operation.ConstantValue.Value),
            _ => null,
        };
        return number is null ? null : (values, values.Member(number.Value));
    }

    private static bool IsOfAnEnum(IOperation value) => value.Type.Unlifted()?.TypeKind == TypeKind.Enum;

    private static decimal? NumberOf(object? value) =>
        value is sbyte or byte or short or ushort or int or uint or long or ulong
            ? Convert.ToDecimal(value, CultureInfo.InvariantCulture)
            : null;

    private static Constant? PlainConstant(IOperation operation) =>
        (operation.ConstantValue.Value as string ?? (object?)NumberOf(operation.ConstantValue.Value)) is { } value
            ? new(value, null)
            : null;

    // "nameof(E.A)" and "E.A.ToString()".
    private Constant? NamedBy(IOperation operation)
    {
        var member = operation switch
        {
            INameOfOperation name => name.Argument,
            IInvocationOperation { TargetMethod.Name: "ToString", Arguments: [] } call => call.Instance?.Unconverted(),
            _ => null,
        };
        return member is IFieldReferenceOperation { Field: var field } && EnumOf(field.ContainingType) is { } values
            ? new(field.Name, values)
            : null;
    }

    private decimal? InitialValueOf(IFieldSymbol field) =>
        field.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() is VariableDeclaratorSyntax { Initializer.Value: var value }
            ? NumberOf(binder.ModelOf(value).GetConstantValue(value).Value)
            : null;
}
