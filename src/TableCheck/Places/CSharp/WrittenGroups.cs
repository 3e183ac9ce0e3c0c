using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TableCheck.Source;
using TableCheck.Source.CSharp;

namespace TableCheck.Places.CSharp;

/// <summary>Gathers the tests of a value into their switches and ladders, and works out which members each follows.</summary>
internal sealed class WrittenGroups(WrittenTests tests, CSharpFile file)
{
    private readonly Dictionary<IOperation, IOperation> conditions = [];
    private readonly Dictionary<IOperation, IOperation> ladders = [];

    /// <summary>The switches, and the branches that only some members take, of the values so far. Each has its enum.</summary>
    public HashSet<(IOperation Code, EnumValues Enum)> Cases { get; } = [];

    public List<TestGroup> Of(TestedValue value)
    {
        var byCondition = value.Tests.GroupBy(test => ConditionOf(test.Operation)).ToList();
        var withCases = byCondition.Select(condition => condition.Key).Where(IsCase).Select(SwitchOf).ToHashSet();
        var byRoot = byCondition.GroupBy(condition => RootOf(condition.Key)).ToList();
        var flow = byRoot.Count > 1 && value.Path.IsRepeatable ? new WrittenFlow(tests, value) : null;
        Cases.UnionWith(byCondition.Select(condition => (CaseOf(condition.Key, RootOf(condition.Key), value), value.Enum)));
        return byRoot.ConvertAll(root => GroupOf(root.Key, [.. root], value, flow));

        // A test in a "when" belongs to the switch only if that is about the same value.
        IOperation RootOf(IOperation condition) =>
            SwitchOf(condition) is { } own && (withCases.Contains(own) || tests.Switches[own] == value.Path) ? own : LadderOf(condition);
    }

    private static bool IsCase(IOperation condition) => condition is IPatternOperation or ICaseClauseOperation;

    // The switch that has it as a case, or as the "when" of one.
    private static IOperation? SwitchOf(IOperation condition) =>
        condition.Parent switch
        {
            ISwitchCaseOperation section when condition is ICaseClauseOperation => section.Parent,
            ICaseClauseOperation clause => clause.Parent!.Parent,
            ISwitchExpressionArmOperation arm when arm.Value != condition => arm.Parent,
            _ => null,
        };

    // A case follows what matches it. A condition may as well be written the other way round, as "e != A && e != B" is.
    private static MemberSet FollowedBy(IOperation condition, MemberSet named, TestedValue value)
    {
        if (IsCase(condition))
            return named | (Logic.Matching(condition, value, _ => true) ?? MemberSet.Empty);
        if (Logic.Matching(condition, value, test => test.IsBound) is not { } bounded)
            return named;
        var values = value.Enum;
        // Bounds alone follow what they enclose, whichever side has the code.
        var isOpenEnded = values.HasOutsider(bounded);
        if (named.IsEmpty || !isOpenEnded)
            return named | values.InsideOf(bounded);
        // An open bound beside named members follows the side that those are on.
        var isNegated = !named.Overlaps(Logic.Matching(condition, value, _ => true) ?? MemberSet.Empty);
        return named | (isNegated ? values.All - bounded : bounded);
    }

    // The code that a condition keeps for the members that it singles out.
    private IOperation CaseOf(IOperation condition, IOperation root, TestedValue value)
    {
        if (tests.Switches.ContainsKey(root) || condition.Parent is not IConditionalOperation step || step.Condition != condition)
            return root;
        var isNegated = value.Enum.HasOutsider(Logic.Matching(condition, value, _ => true) ?? MemberSet.Empty);
        return (isNegated ? step.WhenFalse : step.WhenTrue) ?? condition;
    }

    private TestGroup GroupOf(IOperation root, List<IGrouping<IOperation, WrittenTest>> byCondition, TestedValue value, WrittenFlow? flow)
    {
        var named = MemberSet.Empty;
        var followed = MemberSet.Empty;
        foreach (var condition in byCondition)
        {
            var own = MemberSet.Union(condition.Select(test => test.Named(value.Enum)));
            named |= own;
            followed |= FollowedBy(condition.Key, own, value);
        }
        var isSwitch = tests.Switches.ContainsKey(root);
        var first = byCondition[0].First().Operation;
        var arrival = flow?.ArrivalAt(isSwitch ? root : first);
        return new(named, followed, () => LocationOf(root, first))
        {
            IsSwitch = isSwitch,
            SwitchIdentity = root,
            Constants = byCondition.SelectMany(condition => condition).Sum(test => test.Constants),
            Reaching = arrival?.Values ?? value.Enum.All,
            FollowsAssignment = arrival?.FollowsAssignment ?? false,
            IsExempt = first.IsExempt(),
        };
    }

    private SourceLocation LocationOf(IOperation root, IOperation firstTest) =>
        root switch
        {
            ISwitchOperation { Syntax: SwitchStatementSyntax statement } => file.LocationOf(statement.SwitchKeyword),
            ISwitchExpressionOperation { Syntax: SwitchExpressionSyntax expression } => file.LocationOf(expression.SwitchKeyword),
            _ when firstTest is IPatternOperation => file.LocationOf(
                firstTest.Ancestors().First(outer => outer is IIsPatternOperation).Syntax
            ),
            _ => file.LocationOf(firstTest.Syntax),
        };

    // The whole condition or pattern that a test is part of.
    private IOperation ConditionOf(IOperation test)
    {
        if (conditions.TryGetValue(test, out var known))
            return known;
        var isPart = Logic.Of(test.Parent)?.Parts.Contains(test) == true;
        return conditions[test] = isPart ? ConditionOf(test.Parent!) : test;
    }

    // The first "if" or "?:" of the ladder that a condition is in, or else the condition itself.
    private IOperation LadderOf(IOperation condition) =>
        condition.Parent is IConditionalOperation step && step.Condition == condition ? FirstStepOf(step) : condition;

    private IOperation FirstStepOf(IOperation step)
    {
        if (ladders.TryGetValue(step, out var known))
            return known;
        var converted = step.Parent is IConversionOperation conversion ? conversion : step;
        return ladders[step] =
            converted.Parent is IConditionalOperation before && before.WhenFalse == converted ? FirstStepOf(before) : step;
    }
}
