using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace TableCheck.Places.CSharp;

/// <summary>Names a value by the way to it, such as <c>order.Lines[0].Kind</c>. Two tests of one value have equal paths.</summary>
/// <param name="Text">Each step ends in a slash, so that a path has the paths that it depends on as parts.</param>
/// <param name="IsRepeatable">No call is part of it, so it gives the same value each time until something is assigned.</param>
/// <param name="IsVariable">It is a local or parameter that no call can change.</param>
internal sealed record ValuePath(string Text, bool IsRepeatable = true, bool IsVariable = false)
{
    public ValuePath Then(string step) => new($"{Text}{step}/", IsRepeatable);

    public bool DependsOn(ValuePath other) => Text.HasPart(other.Text);

    public bool StartsWith(ValuePath other) => Text.HasPrefix(other.Text);
}

/// <summary>Gives the paths of the values in one body.</summary>
internal sealed class ValuePaths
{
    private readonly Dictionary<ISymbol, ValuePath> variables = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, ValuePath> aliases = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> assigned = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> assignedInFunctions = new(SymbolEqualityComparer.Default);

    public ValuePaths(IOperation body)
    {
        var targets = body.Descendants().SelectMany(OperationExtensions.AssignedTargets).ToList();
        foreach (var target in targets)
        {
            if (target.Variable() is not { } variable)
                continue;
            assigned.Add(variable);
            var isCaptured =
                FunctionAround(target) is { } function && !SymbolEqualityComparer.Default.Equals(function, variable.ContainingSymbol);
            if (isCaptured)
                assignedInFunctions.Add(variable);
        }
        foreach (var lambda in body.Descendants().OfType<IAnonymousFunctionOperation>())
            AddElement(lambda);
        AddCopies(body, [.. targets.Select(Of).Distinct()]);
    }

    /// <summary>A path that no other expression has, for a value that is computed once.</summary>
    public static ValuePath Unique(IOperation value) => new($"@{value.Syntax.SpanStart}-{value.Syntax.Span.End}/", IsVariable: true);

    /// <summary>Says that a variable is another name for a value, as <c>x</c> in <c>e is var x</c> is.</summary>
    public void AddAlias(ISymbol variable, ValuePath value)
    {
        if (value.IsRepeatable && !assigned.Contains(variable))
            aliases[variable] = value;
    }

    /// <summary>Whether a lambda or local function assigns a variable of the code around it that the value depends on.</summary>
    public bool IsAssignedInFunction(ValuePath value) => assignedInFunctions.Any(variable => value.DependsOn(Of(variable)));

    public ValuePath Of(IOperation? operation) =>
        operation?.Unconverted() switch
        {
            null => new(""),
            { ConstantValue: { HasValue: true, Value: var constant } } => new($"={constant}/"),
            var value when value.Variable() is { } variable => aliases.GetValueOrDefault(variable) ?? Of(variable),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => new("this/"),
            IPropertyReferenceOperation { Property: { Name: "Value" } property } value when property.IsOfNullable() => Of(value.Instance),
            IInvocationOperation { TargetMethod: { Name: "GetValueOrDefault" } method } call when method.IsOfNullable() => Of(
                call.Instance
            ),
            IFieldReferenceOperation field => OwnerOf(field.Field, field.Instance)
                .Then((field.Field.CorrespondingTupleField ?? field.Field).Name),
            IPropertyReferenceOperation { Property.IsIndexer: true } row => With(
                Of(row.Instance),
                row.Arguments.Select(index => index.Value)
            ),
            IPropertyReferenceOperation property => OwnerOf(property.Property, property.Instance).Then(property.Property.Name),
            IArrayElementReferenceOperation row => With(Of(row.ArrayReference), row.Indices),
            IInvocationOperation call => OfCall(call),
            IConditionalAccessOperation access => Of(access.WhenNotNull),
            IConditionalAccessInstanceOperation instance => Of(AccessAround(instance).Operation),
            ICoalesceOperation orDefault when IsOnlyFallback(orDefault.WhenNull) => Of(orDefault.Value),
            ISimpleAssignmentOperation assignment => Of(assignment.Target),
            IAwaitOperation awaited => Of(awaited.Operation).Then("await"),
            IBinaryOperation sum => With(Of(sum.LeftOperand).Then(sum.OperatorKind.ToString()), [sum.RightOperand]),
            IDelegateCreationOperation function => new($"{function.Syntax}/"),
            var other when IsMadeOfItsParts(other) => With(new($"{other.Syntax}/"), other.ChildOperations),
            var other => Unique(other),
        };

    private static bool IsOnlyFallback(IOperation whenNull) =>
        whenNull.Unconverted() is IThrowOperation or { ConstantValue.HasValue: true };

    // The same text with the same parts gives the same value, as "^1", "1.." and "a ? b : c" do. Roslyn has no kind for "*pointer".
    private static bool IsMadeOfItsParts(IOperation operation) =>
        operation.Kind
            is OperationKind.Unary
                or OperationKind.ImplicitIndexerReference
                or OperationKind.Range
                or OperationKind.Conditional
                or OperationKind.Coalesce
                or OperationKind.DynamicMemberReference
                or OperationKind.Conversion
                or OperationKind.None;

    private static IMethodSymbol? FunctionAround(IOperation operation) =>
        operation
            .Ancestors()
            .Select(outer => (outer as IAnonymousFunctionOperation)?.Symbol ?? (outer as ILocalFunctionOperation)?.Symbol)
            .FirstOrDefault(function => function is not null);

    private static IConditionalAccessOperation AccessAround(IOperation inner) =>
        inner.Parent is IConditionalAccessOperation access && access.WhenNotNull == inner ? access : AccessAround(inner.Parent!);

    private static IOperation? ReceiverOf(IInvocationOperation call) =>
        call.TargetMethod.IsExtensionMethod ? call.Arguments[0].Value : call.Instance;

    private ValuePath Of(ISymbol symbol)
    {
        var isVariable =
            symbol is ILocalSymbol { IsRef: false } or IParameterSymbol { RefKind: RefKind.None } && !assignedInFunctions.Contains(symbol);
        return variables.GetValueOrDefault(symbol) ?? (variables[symbol] = new($"#{variables.Count}/", IsVariable: isVariable));
    }

    private ValuePath OwnerOf(ISymbol member, IOperation? instance) => instance is null ? Of(member.ContainingType) : Of(instance);

    private ValuePath OfCall(IInvocationOperation call)
    {
        var method = OwnerOf(call.TargetMethod, call.Instance).Then(call.TargetMethod.ToDisplayString());
        return With(method, call.Arguments.Select(argument => argument.Value)) with { IsRepeatable = false };
    }

    private ValuePath With(ValuePath start, IEnumerable<IOperation> arguments)
    {
        var paths = arguments.Select(Of).ToList();
        var path = start.Then($"[{string.Join(",", paths.Select(argument => argument.Text))}]");
        return path with { IsRepeatable = start.IsRepeatable && paths.TrueForAll(argument => argument.IsRepeatable) };
    }

    // In "orders.Count(o => o.State == A) + orders.Count(o => o.State == B)", both lambdas test the state of an order.
    private void AddElement(IAnonymousFunctionOperation lambda)
    {
        var argument = lambda.Ancestors().FirstOrDefault(outer => outer is not (IDelegateCreationOperation or IConversionOperation));
        if (argument?.Parent is not IInvocationOperation call || lambda.Symbol.Parameters is not [var element, ..])
            return;
        var collection = ReceiverOf(call);
        while (collection?.Unconverted() is IInvocationOperation query && ReceiverOf(query) is { } queried)
            collection = queried;
        var path = OwnerOf(call.TargetMethod, collection).Then($"each {element.Type.Name}");
        AddAlias(element, path with { IsRepeatable = true, IsVariable = true });
    }

    // "var kind = order.Kind;" is another name for the value. Two such copies are taken to be from before and after a change.
    private void AddCopies(IOperation body, List<ValuePath> assignedPaths)
    {
        var copies = body.Descendants()
            .OfType<IVariableDeclaratorOperation>()
            .Where(declarator => declarator.Initializer is not null)
            .ToList();
        var copiesOfEach = copies.ToLookup(copy => Of(copy.Initializer!.Value));
        foreach (var copy in copies)
        {
            var original = Of(copy.Initializer!.Value);
            var mayDiffer = (!original.IsVariable && copiesOfEach[original].Skip(1).Any()) || assignedPaths.Exists(original.DependsOn);
            if (!mayDiffer && !copy.Initializer.Value.Unconverted().ConstantValue.HasValue)
                AddAlias(copy.Symbol, original);
        }
    }
}
