using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace TableCheck.Places.CSharp;

/// <summary>Finds each comparison of a value with a member in one body: in cases, patterns, operators and calls such as <c>HasFlag</c>.</summary>
internal sealed class WrittenTests
{
    private readonly EnumConstants constants;
    private readonly List<Comparison> comparisons = [];
    private readonly Dictionary<IOperation, Constant> loopStarts = [];

    public WrittenTests(IOperation body, EnumConstants constants)
    {
        this.constants = constants;
        Body = body;
        Paths = new(body);
        foreach (var operation in body.DescendantsAndSelf())
            Add(operation);
        Values = [.. comparisons.GroupBy(comparison => comparison.Operand.Path).SelectMany(ByEnum)];
    }

    public IOperation Body { get; }

    public ValuePaths Paths { get; }

    public List<TestedValue> Values { get; }

    /// <summary>The operations inside the constants that are compared with.</summary>
    public HashSet<IOperation> Compared { get; } = [];

    /// <summary>The value that each switch is on.</summary>
    public Dictionary<IOperation, ValuePath> Switches { get; } = [];

    /// <summary>The value that each pattern is matched with.</summary>
    public Dictionary<IOperation, ValuePath> PatternInputs { get; } = [];

    /// <summary>The tests of whether a value is null, and what each gives if it is not.</summary>
    public Dictionary<IOperation, (ValuePath Path, bool IfNotNull)> NullTests { get; } = [];

    /// <summary>The member that an expression is; null if that is not fixed.</summary>
    public MemberSet? MemberOf(IOperation value, EnumValues values) =>
        constants.ConstantOf(value)?.NumberIn(values) is { } number && values.Member(number) is { IsEmpty: false } member ? member : null;

    // "A < e" is "e > A".
    private static (Relation Relation, bool IsNegated)? RelationOf(BinaryOperatorKind kind, bool isSwapped = false) =>
        kind switch
        {
            BinaryOperatorKind.Equals => (Relation.Equal, false),
            BinaryOperatorKind.NotEquals => (Relation.Equal, true),
            BinaryOperatorKind.LessThan => isSwapped ? (Relation.AtMost, true) : (Relation.Below, false),
            BinaryOperatorKind.LessThanOrEqual => isSwapped ? (Relation.Below, true) : (Relation.AtMost, false),
            BinaryOperatorKind.GreaterThan => isSwapped ? (Relation.Below, false) : (Relation.AtMost, true),
            BinaryOperatorKind.GreaterThanOrEqual => isSwapped ? (Relation.AtMost, false) : (Relation.Below, true),
            _ => null,
        };

    // A plain number or name counts too, once the value's type or another constant has said which enum it is about.
    private static IEnumerable<TestedValue> ByEnum(IGrouping<ValuePath, Comparison> ofOneValue)
    {
        foreach (var values in ofOneValue.Select(comparison => comparison.Enum).OfType<EnumValues>().Distinct())
        {
            var own = ofOneValue.Where(comparison => (comparison.Enum ?? values) == values);
            var tests = own.Select(comparison => comparison.TestFor(values))
                .OfType<WrittenTest>()
                .OrderBy(test => test.Operation.Syntax.SpanStart);
            yield return new(ofOneValue.Key, values, [.. tests]);
        }
    }

    private void Add(IOperation operation)
    {
        switch (operation)
        {
            case ISwitchOperation statement:
                AddSwitch(statement, statement.Value, statement.Cases.SelectMany(section => section.Clauses));
                break;
            case ISwitchExpressionOperation expression:
                AddSwitch(expression, expression.Value, expression.Arms.Select(arm => arm.Pattern));
                break;
            case IIsPatternOperation test:
                AddPattern(test.Pattern, OperandOf(test.Value));
                break;
            case IBinaryOperation binary:
                AddBinary(binary, binary.OperatorKind, binary.LeftOperand, binary.RightOperand);
                break;
            case ITupleBinaryOperation tuples
                when tuples.LeftOperand.Unconverted() is ITupleOperation left && tuples.RightOperand.Unconverted() is ITupleOperation right:
                foreach (var (one, other) in left.Elements.Zip(right.Elements, (one, other) => (one, other)))
                    AddBinary(one, tuples.OperatorKind, one, other);
                break;
            case IInvocationOperation call:
                AddCall(call);
                break;
            case IPropertyReferenceOperation { Property.Name: "HasValue" } hasValue when hasValue.Property.IsOfNullable():
                NullTests[hasValue] = (Paths.Of(hasValue.Instance), true);
                break;
            case IForLoopOperation { Condition: IBinaryOperation condition } loop:
                AddLoopStart(loop, condition);
                break;
        }
    }

    private void AddSwitch(IOperation @switch, IOperation value, IEnumerable<IOperation> cases)
    {
        var operand = ComputedOnce(value);
        // The cases of "switch (k & Mask)" are values of that part, and no tests of single flags.
        if (operand.Mask is { } mask && constants.ConstantOf(mask) is { } bits)
        {
            Compared.UnionWith(mask.DescendantsAndSelf());
            operand = operand.Masked(bits);
        }
        Switches[@switch] = operand.Path;
        foreach (var @case in cases)
            AddPattern(@case is IPatternCaseClauseOperation clause ? clause.Pattern : @case, operand);
    }

    private void AddPattern(IOperation pattern, Operand operand)
    {
        PatternInputs[pattern] = operand.Path;
        switch (pattern)
        {
            case ISingleValueCaseClauseOperation @case:
                AddComparison(pattern, operand, (Relation.Equal, false), @case.Value);
                break;
            case IConstantPatternOperation constant:
                AddComparison(pattern, operand, (Relation.Equal, false), constant.Value);
                break;
            case IRelationalPatternOperation bound when RelationOf(bound.OperatorKind) is { } relation:
                AddComparison(pattern, operand, relation, bound.Value);
                break;
            case IBinaryPatternOperation or INegatedPatternOperation:
                foreach (var part in pattern.ChildOperations)
                    AddPattern(part, operand);
                break;
            case IDeclarationPatternOperation declaration:
                AddDeclaration(declaration, declaration.DeclaredSymbol, operand);
                break;
            case IRecursivePatternOperation parts:
                AddParts(parts, operand);
                break;
            case IListPatternOperation list:
                for (var i = 0; i < list.Patterns.Length; i++)
                    AddPart(list.Patterns[i], operand.Path.Then($"[={i}/]"));
                break;
        }
    }

    private void AddDeclaration(IPatternOperation pattern, ISymbol? variable, Operand operand)
    {
        if (variable is not null)
            Paths.AddAlias(variable, operand.Path);
        if (constants.EnumOf(pattern.NarrowedType) is not null)
            NullTests[pattern] = (operand.Path, true);
    }

    private void AddParts(IRecursivePatternOperation pattern, Operand operand)
    {
        if (pattern.DeclaredSymbol is { } variable)
            Paths.AddAlias(variable, operand.Path);
        for (var i = 0; i < pattern.DeconstructionSubpatterns.Length; i++)
        {
            var part = pattern.DeconstructionSubpatterns[i];
            // The parameters of a record's Deconstruct have the names of its properties.
            var name = (pattern.DeconstructSymbol as IMethodSymbol)
                ?.Parameters.Where(parameter => parameter.RefKind == RefKind.Out)
                .ElementAtOrDefault(i)
                ?.Name;
            if (operand.Tuple?.Elements.ElementAtOrDefault(i) is { } element)
                AddPattern(part, ComputedOnce(element));
            else
                AddPart(part, operand.Path.Then(name ?? $"Item{i + 1}"));
        }
        foreach (var property in pattern.PropertySubpatterns)
        {
            var member = (property.Member as IMemberReferenceOperation)?.Member;
            AddPart(property.Pattern, operand.Path.Then(((member as IFieldSymbol)?.CorrespondingTupleField ?? member)?.Name ?? ""));
        }
    }

    private void AddPart(IPatternOperation pattern, ValuePath path) => AddPattern(pattern, new(path, constants.EnumOf(pattern.InputType)));

    private void AddBinary(IOperation test, BinaryOperatorKind kind, IOperation left, IOperation right)
    {
        if (RelationOf(kind) is null || IsFixed(left) == IsFixed(right))
            return;
        var isSwapped = IsFixed(left);
        AddComparison(test, OperandOf(isSwapped ? right : left), RelationOf(kind, isSwapped)!.Value, isSwapped ? left : right);
    }

    private void AddCall(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        // A user's own Equals or HasFlag may do anything.
        if (method.Name is not ("Equals" or "HasFlag") || method.ContainingNamespace.ToDisplayString().Before('.') != "System")
            return;
        var arguments = call
            .Arguments.Select(argument => argument.Value)
            .Where(value => value.Type?.Name != nameof(StringComparison))
            .ToList();
        if (arguments.Count == 1 && call.Instance is { } receiver)
            arguments.Insert(0, receiver);
        if (arguments is not [var left, var right] || IsFixed(left) == IsFixed(right))
            return;
        if (method.Name == "Equals")
            AddBinary(call, BinaryOperatorKind.Equals, left, right);
        else if (IsFixed(right))
            AddComparison(call, OperandOf(left), (Relation.HasAllBits, false), right);
        else
            AddComparison(call, OperandOf(right), (Relation.HasAnyBit, false), left);
    }

    // "for (var e = A; e <= D; e++)" is the range from A to D.
    private void AddLoopStart(IForLoopOperation loop, IBinaryOperation condition)
    {
        var counter = (IsFixed(condition.LeftOperand) ? condition.RightOperand : condition.LeftOperand).Unconverted().Variable();
        foreach (var start in loop.Before.SelectMany(statement => statement.DescendantsAndSelf()))
        {
            var (variable, value) = start switch
            {
                IVariableDeclaratorOperation declarator => (declarator.Symbol, declarator.Initializer?.Value),
                ISimpleAssignmentOperation assignment => (assignment.Target.Variable(), assignment.Value),
                _ => (null, null),
            };
            if (
                value is not null
                && SymbolEqualityComparer.Default.Equals(variable, counter)
                && constants.ConstantOf(value) is { } constant
            )
                loopStarts[condition] = constant;
        }
    }

    private void AddComparison(IOperation test, Operand operand, (Relation Relation, bool IsNegated) asks, IOperation compared)
    {
        if (compared.IsNull())
            NullTests[test] = (operand.Path, asks.IsNegated);
        if (constants.ConstantOf(compared) is not { } constant)
            return;
        Compared.UnionWith(compared.DescendantsAndSelf());
        if (operand.Mask is { } mask && constants.ConstantOf(mask) is { } bits)
        {
            Compared.UnionWith(mask.DescendantsAndSelf());
            if (constant.Value is 0m && asks.Relation is Relation.Equal or Relation.AtMost)
                (asks, constant, compared) = ((Relation.HasAnyBit, !asks.IsNegated), bits, mask);
            else if (asks.Relation == Relation.Equal && constant.Value.Equals(bits.Value))
                (asks, constant, compared) = ((Relation.HasAllBits, asks.IsNegated), bits, mask);
            else
                operand = operand.Masked(bits);
        }
        var isBound = asks.Relation is Relation.Below or Relation.AtMost;
        var otherBound = loopStarts.GetValueOrDefault(test)?.Value as decimal? ?? (operand.IsMadeUnsigned ? 0 : null);
        var written = compared.DescendantsAndSelf().Count(part => constants.MemberNamedBy(part) is not null);
        var outline = new WrittenTest(test, asks.Relation, asks.IsNegated, 0)
        {
            OtherBound = isBound ? otherBound : null,
            Constants = isBound && otherBound is not null ? 2 : Math.Max(1, written),
        };
        comparisons.Add(new(operand, constant, outline));
    }

    private bool IsFixed(IOperation operation) =>
        operation.Unconverted().ConstantValue.HasValue || constants.ConstantOf(operation) is not null;

    // All the cases of a switch see one result of a call.
    private Operand ComputedOnce(IOperation value)
    {
        var operand = OperandOf(value);
        return operand.Path.IsRepeatable ? operand : operand with { Path = ValuePaths.Unique(value) };
    }

    private Operand OperandOf(IOperation value)
    {
        var bare = value.Unconverted();
        if (
            bare is IBinaryOperation { OperatorKind: BinaryOperatorKind.And } masked
            && IsFixed(masked.LeftOperand) != IsFixed(masked.RightOperand)
        )
        {
            var (flags, mask) = IsFixed(masked.RightOperand)
                ? (masked.LeftOperand, masked.RightOperand)
                : (masked.RightOperand, masked.LeftOperand);
            return OperandOf(flags) with { Mask = mask };
        }
        var storage = (bare.Type as INamedTypeSymbol)?.EnumUnderlyingType ?? bare.Type;
        return new(Paths.Of(value), constants.EnumOf(value))
        {
            Tuple = bare as ITupleOperation,
            IsMadeUnsigned = IsUnsigned(value.Type) && !IsUnsigned(storage),
        };

        static bool IsUnsigned(ITypeSymbol? type) => type?.SpecialType is SpecialType.System_UInt32 or SpecialType.System_UInt64;
    }

    /// <summary>The value that is compared.</summary>
    private sealed record Operand(ValuePath Path, EnumValues? Enum)
    {
        /// <summary><c>A</c> in <c>(f &amp; A) != 0</c>.</summary>
        public IOperation? Mask { get; init; }

        /// <summary>The values in <c>(e, g) switch</c>.</summary>
        public ITupleOperation? Tuple { get; init; }

        /// <summary>As in <c>(uint)e &lt;= (uint)D</c>, which no negative number passes.</summary>
        public bool IsMadeUnsigned { get; init; }

        /// <summary>Those bits of it, as a value of their own.</summary>
        public Operand Masked(Constant bits) => this with { Path = Path.Then($"&{bits.Value}"), Mask = null };
    }

    private sealed record Comparison(Operand Operand, Constant Constant, WrittenTest Outline)
    {
        public EnumValues? Enum => Constant.Enum ?? Operand.Enum;

        public WrittenTest? TestFor(EnumValues values) => Constant.NumberIn(values) is { } number ? Outline with { Number = number } : null;
    }
}
