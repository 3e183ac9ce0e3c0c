using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace TableCheck.Places.CSharp;

internal enum Connective
{
    And,
    Or,
    Not,
}

/// <summary>A condition or a pattern that is made of others. <c>a &amp;&amp; b</c>, <c>A and B</c> and <c>(A, B)</c> are all an "and".</summary>
internal sealed record Logic(Connective Connective, IEnumerable<IOperation> Parts)
{
    /// <summary>Null if it has no such parts.</summary>
    public static Logic? Of(IOperation? operation) =>
        operation switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals, OperatorMethod: null } binary =>
                OfComparison(binary.LeftOperand, binary.RightOperand, isEquality: binary.OperatorKind == BinaryOperatorKind.Equals),
            IIsPatternOperation { Pattern: IConstantPatternOperation { Value.ConstantValue.Value: bool } constant } test => OfComparison(
                test.Value,
                constant.Value,
                isEquality: true
            ),
            IConditionalAccessOperation { WhenNotNull: IInvocationOperation { TargetMethod.Name: "Equals" or "HasFlag" } call } => new(
                Connective.And,
                [call]
            ),
            IBinaryOperation { Type.SpecialType: SpecialType.System_Boolean } binary => Of(binary.OperatorKind, binary),
            IBinaryPatternOperation binary => Of(binary.OperatorKind, binary),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Not } or INegatedPatternOperation => new(
                Connective.Not,
                operation.ChildOperations
            ),
            IIsPatternOperation test => new(Connective.And, [test.Pattern]),
            IPropertySubpatternOperation property => new(Connective.And, [property.Pattern]),
            IRecursivePatternOperation or IListPatternOperation => new(Connective.And, operation.ChildOperations),
            _ => null,
        };

    /// <summary>The values that pass a condition if only some of its tests are looked at. Null if it has none of them.</summary>
    /// <param name="condition">The condition or pattern.</param>
    /// <param name="value">The value whose tests count.</param>
    /// <param name="counts">Which of them do.</param>
    public static MemberSet? Matching(IOperation condition, TestedValue value, Predicate<WrittenTest> counts)
    {
        if (value.TestAt(condition) is { } test)
            return counts(test) ? test.Matching(value.Enum) : null;
        if (Of(condition) is not { } logic)
            return null;
        var parts = logic.Parts.Select(part => Matching(part, value, counts)).OfType<MemberSet>().ToList();
        if (parts.Count == 0)
            return null;
        return logic.Connective switch
        {
            Connective.And => parts.Aggregate((left, right) => left & right),
            Connective.Or => MemberSet.Union(parts),
            _ => value.Enum.All - parts[0],
        };
    }

    // "test == true" is the test, and "test == false" is its opposite.
    private static Logic? OfComparison(IOperation test, IOperation compared, bool isEquality) =>
        compared.Unconverted().ConstantValue.Value is bool expected
            ? new(expected == isEquality ? Connective.And : Connective.Not, [test])
            : null;

    private static Logic? Of(BinaryOperatorKind kind, IOperation binary) =>
        kind switch
        {
            BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.And => new(Connective.And, binary.ChildOperations),
            BinaryOperatorKind.ConditionalOr or BinaryOperatorKind.Or => new(Connective.Or, binary.ChildOperations),
            _ => null,
        };
}
