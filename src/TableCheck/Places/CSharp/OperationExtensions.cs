using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace TableCheck.Places.CSharp;

/// <summary>Small questions about Roslyn's operations and symbols.</summary>
internal static class OperationExtensions
{
    /// <summary>Without the casts, boxing and lifting around it.</summary>
    public static IOperation Unconverted(this IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null } conversion ? conversion.Operand.Unconverted() : operation;

    /// <summary><c>T</c> for <c>T?</c>.</summary>
    public static ITypeSymbol? Unlifted(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    public static bool IsOfNullable(this ISymbol member) =>
        member.ContainingType?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static bool IsNull(this IOperation operation) => operation.Unconverted().ConstantValue is { HasValue: true, Value: null };

    /// <summary>The innermost first.</summary>
    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (var outer = operation.Parent; outer is not null; outer = outer.Parent)
            yield return outer;
    }

    /// <summary>The expressions around it in its statement, the innermost first.</summary>
    public static IEnumerable<IOperation> EnclosingExpressions(this IOperation operation) =>
        operation.Ancestors().TakeWhile(outer => outer.Syntax is not StatementSyntax);

    /// <summary>Whether it is in a lambda, local function, accessor or property that has <c>[PartialTable]</c>.</summary>
    public static bool IsExempt(this IOperation operation)
    {
        var function = operation.SemanticModel?.GetEnclosingSymbol(operation.Syntax.SpanStart);
        for (; function is IMethodSymbol method; function = function.ContainingSymbol)
        {
            if (IsMarked(method) || IsMarked(method.AssociatedSymbol))
                return true;
        }
        return false;

        static bool IsMarked(ISymbol? symbol) => symbol?.HasAttribute("TableCheck", "PartialTableAttribute") == true;
    }

    public static bool HasAttribute(this ISymbol symbol, string space, string name) =>
        symbol
            .GetAttributes()
            .Any(attribute =>
                attribute.AttributeClass?.Name == name && attribute.AttributeClass.ContainingNamespace.ToDisplayString() == space
            );

    /// <summary>The variables, fields and properties that it gives a value, not counting the operations inside it.</summary>
    public static IEnumerable<IOperation> AssignedTargets(this IOperation operation) =>
        operation switch
        {
            IAssignmentOperation { Target: ITupleOperation targets } => targets.Elements,
            IAssignmentOperation assignment => [assignment.Target],
            IIncrementOrDecrementOperation step => [step.Target],
            IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument => [argument.Value],
            _ => [],
        };

    /// <summary>The local or parameter that it is.</summary>
    public static ISymbol? Variable(this IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            _ => null,
        };
}
