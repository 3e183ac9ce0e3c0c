using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TableCheck.Source.CSharp;

namespace TableCheck.Places.CSharp;

/// <summary>Finds the members that one body names other than in a test, and the lists that they stand in.</summary>
internal sealed class WrittenMentions(WrittenTests tests, WrittenGroups groups, EnumConstants constants, CSharpFile file)
{
    private readonly Dictionary<IOperation, WrittenList> lists = [];

    private ILookup<ISymbol?, ILocalReferenceOperation> UsesOfLocals =>
        field ??= tests
            .Body.Descendants()
            .OfType<ILocalReferenceOperation>()
            .ToLookup(use => (ISymbol?)use.Local, SymbolEqualityComparer.Default);

    public IEnumerable<(EnumValues Enum, Mention Mention)> All()
    {
        foreach (var operation in tests.Body.Descendants())
        {
            if (!tests.Compared.Contains(operation) && constants.MemberNamedBy(operation) is var (values, member))
                yield return (values, MentionOf(operation, values, member));
        }
    }

    private static bool IsList(IOperation operation) =>
        operation switch
        {
            IArrayCreationOperation or IArrayInitializerOperation or ICollectionExpressionOperation => true,
            IObjectOrCollectionInitializerOperation { Syntax: InitializerExpressionSyntax written } => written.IsKind(
                SyntaxKind.CollectionInitializerExpression
            ) || written.Expressions.Any(row => row is AssignmentExpressionSyntax { Left: ImplicitElementAccessSyntax }),
            _ => false,
        };

    private static bool IsInArgument(IOperation operation) =>
        operation
            .EnclosingExpressions()
            .TakeWhile(outer => outer is not IAnonymousFunctionOperation)
            .Any(outer => outer is IArgumentOperation);

    private static bool IsPassed(IOperation mention) =>
        mention.Ancestors().First(outer => outer is not (IConversionOperation or INameOfOperation))
            is IArgumentOperation
                or IArrayElementReferenceOperation
                or IReturnOperation { Kind: OperationKind.YieldReturn };

    private Mention MentionOf(IOperation mention, EnumValues values, MemberSet member)
    {
        var isResult = mention
            .Ancestors()
            .Prepend(mention)
            .Any(outer => groups.Cases.Contains((outer, values)) || IsValueOfRow(outer, values));
        var list = isResult ? null : mention.EnclosingExpressions().LastOrDefault(IsList);
        var use = UseOf(mention, isResult);
        return new(member, use, () => file.LocationOf(mention.Syntax))
        {
            List = list is null ? null : ListOf(list),
            IsExempt = mention.IsExempt(),
        };
    }

    private MentionUse UseOf(IOperation mention, bool isResult)
    {
        if (IsCombinedForArgument(mention))
            return MentionUse.Combined;
        if (isResult)
            return MentionUse.Result;
        return IsPassed(mention) ? MentionUse.Passed : MentionUse.Other;
    }

    // The value in "[key] = value" or "{ key, value }", where the key is a member of the same enum.
    private bool IsValueOfRow(IOperation part, EnumValues values)
    {
        if (part.Parent?.Parent is not IObjectOrCollectionInitializerOperation)
            return false;
        var key = part.Parent switch
        {
            ISimpleAssignmentOperation { Target: IPropertyReferenceOperation { Arguments: [var index] } } row when row.Value == part =>
                index,
            IInvocationOperation { Arguments: [var first, var second] } when second == part => first,
            _ => null,
        };
        return key is not null && constants.EnumOf(key.Value) == values;
    }

    private bool IsCombinedForArgument(IOperation mention)
    {
        var flags = mention
            .EnclosingExpressions()
            .TakeWhile(outer => outer is IConversionOperation or IBinaryOperation or IUnaryOperation or IConditionalOperation)
            .ToList();
        if (!flags.Exists(outer => outer is IBinaryOperation { OperatorKind: BinaryOperatorKind.Or or BinaryOperatorKind.And }))
            return false;
        if (flags[^1].Parent?.Parent is IVariableDeclaratorOperation local)
            return UsesOfLocals[local.Symbol].All(IsInArgument);
        return IsInArgument(mention);
    }

    private WrittenList ListOf(IOperation list)
    {
        if (lists.TryGetValue(list, out var known))
            return known;
        var statement = list.Syntax.AncestorsAndSelf().First(outer => outer is StatementSyntax or MemberDeclarationSyntax);
        var start = file.LocationOf(statement);
        var lines = new LineRange(start.File, start.Line, file.LocationOf(statement.GetLastToken()).Line);
        // The start of "new List<E> { ... }", and not its brace.
        var creation = list.Parent is IObjectCreationOperation created ? created : list;
        return lists[list] = new(() => file.LocationOf(creation.Syntax), () => lines);
    }
}
