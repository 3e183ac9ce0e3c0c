using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Outcomes = (TableCheck.Places.MemberSet WhenTrue, TableCheck.Places.MemberSet WhenFalse);

namespace TableCheck.Places.CSharp;

/// <summary>What a value can be when control gets to one of its tests.</summary>
/// <param name="Values">Those that no earlier test has sent away.</param>
/// <param name="FollowsAssignment">It has been given another value since the test before.</param>
internal sealed record Arrival(MemberSet Values, bool FollowsAssignment);

/// <summary>
/// Walks a body from top to bottom with the set of members that one value can be. Each method takes the set before an operation, and
/// gives the set after it; an empty one means that control does not get there. In doubt the set is too large, never too small.
/// </summary>
internal sealed class WrittenFlow
{
    private readonly WrittenTests tests;
    private readonly TestedValue value;
    private readonly Dictionary<IOperation, Arrival> arrivals = [];
    private readonly Dictionary<ISymbol, MemberSet> jumps = new(SymbolEqualityComparer.Default);
    private bool wasAssigned;

    public WrittenFlow(WrittenTests tests, TestedValue value)
    {
        this.tests = tests;
        this.value = value;
        Visit(tests.Body, All);
    }

    private MemberSet All => value.Enum.All;

    /// <param name="operation">A test of the value, or a switch.</param>
    public Arrival? ArrivalAt(IOperation operation) => arrivals.GetValueOrDefault(operation);

    private static bool RunsOtherCode(IOperation operation) =>
        operation is IInvocationOperation or IAwaitOperation or IReturnOperation { Kind: OperationKind.YieldReturn };

    // Whatever its parts say, because of the type or the length of its input, or because that is null.
    private bool MayFailByItself(IOperation operation)
    {
        if (operation is not IPatternOperation pattern || pattern is IDeclarationPatternOperation { MatchesNull: true })
            return false;
        if (pattern is not (IRecursivePatternOperation or IDeclarationPatternOperation or ITypePatternOperation))
            return pattern is IListPatternOperation;
        var input = pattern.InputType;
        var narrows = !SymbolEqualityComparer.Default.Equals(input.Unlifted(), pattern.NarrowedType.Unlifted());
        var mayBeNull = !input.IsValueType || input.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;
        // Where the object that has the value is null, there is no value either.
        var hasTheValue = tests.PatternInputs.TryGetValue(pattern, out var path) && value.Path.StartsWith(path);
        return narrows || (mayBeNull && !hasTheValue);
    }

    private MemberSet Visit(IOperation? operation, MemberSet before)
    {
        if (operation is null)
            return before;
        if (value.TestAt(operation) is not null || Logic.Of(operation) is not null)
        {
            var (whenTrue, whenFalse) = Test(operation, before);
            return whenTrue | whenFalse;
        }
        switch (operation)
        {
            case IConditionalOperation conditional:
                var outcomes = Test(conditional.Condition, before);
                return Visit(conditional.WhenTrue, outcomes.WhenTrue) | Visit(conditional.WhenFalse, outcomes.WhenFalse);
            case ISwitchOperation statement:
                return VisitSwitch(statement, before);
            case ISwitchExpressionOperation expression:
                return VisitSwitch(expression, before);
            case ILoopOperation loop:
                return VisitLoop(loop, before);
            case ITryOperation guarded:
                return VisitTry(guarded, before);
            case ICoalesceOperation or IConditionalAccessOperation:
                var afterFirst = Visit(operation.ChildOperations.First(), before);
                return afterFirst | Visit(operation.ChildOperations.Last(), afterFirst);
            case IAnonymousFunctionOperation lambda:
                // One that is stored runs later, when a field or property may have another value.
                var isStored = lambda.Parent?.Parent is not IArgumentOperation;
                Visit(lambda.Body, isStored && !value.Path.IsVariable ? All : before);
                return before;
            case ILocalFunctionOperation function:
                Visit(function.Body, All);
                return before;
            case ILabeledOperation labelled:
                return Visit(labelled.Operation, All);
            case IBranchOperation jump:
                jumps[jump.Target] = JumpsTo(jump.Target) | before;
                return MemberSet.Empty;
            case IThrowOperation or IReturnOperation { Kind: not OperationKind.YieldReturn }:
            case IInvocationOperation call when call.TargetMethod.HasAttribute("System.Diagnostics.CodeAnalysis", "DoesNotReturnAttribute"):
                VisitChildren(operation, before);
                return MemberSet.Empty;
            default:
                return After(operation, VisitChildren(operation, before));
        }
    }

    private MemberSet JumpsTo(ILabelSymbol label) => jumps.GetValueOrDefault(label) ?? MemberSet.Empty;

    private MemberSet VisitChildren(IOperation operation, MemberSet before) =>
        operation.ChildOperations.Aggregate(before, (now, child) => Visit(child, now));

    private MemberSet After(IOperation operation, MemberSet before)
    {
        if (!Assigns(operation))
            return RunsOtherCode(operation) ? AfterOtherCode(before) : before;
        wasAssigned |= value.Enum.HasOutsider(before);
        var isSetToMember = operation is ISimpleAssignmentOperation assignment && tests.Paths.Of(assignment.Target) == value.Path;
        return (isSetToMember ? tests.MemberOf(((ISimpleAssignmentOperation)operation).Value, value.Enum) : null) ?? All;
    }

    // After "if (reader.Token == A) reader.Read();" the token may be any other. A member that was sent away is taken to stay away.
    private MemberSet AfterOtherCode(MemberSet before)
    {
        if (value.Path.IsVariable || before.IsEmpty)
            return before;
        return value.Enum.HasOutsider(before) && !tests.Paths.IsAssignedInFunction(value.Path) ? before : All;
    }

    private bool Assigns(IOperation operation) => operation.AssignedTargets().Any(target => value.Path.DependsOn(tests.Paths.Of(target)));

    // For code that may be entered after any part of an operation has run.
    private MemberSet AfterAnyPartOf(IOperation operation, MemberSet before)
    {
        if (before == All || operation.Descendants().Any(Assigns))
            return All;
        return operation.Descendants().Any(RunsOtherCode) ? AfterOtherCode(before) : before;
    }

    private Outcomes Test(IOperation condition, MemberSet before)
    {
        if (value.TestAt(condition) is { } test)
        {
            var now = Arrive(condition, VisitChildren(condition, before));
            var (whenTrue, whenFalse) = test.Outcomes(value.Enum);
            return (now & whenTrue, now & whenFalse);
        }
        if (tests.NullTests.TryGetValue(condition, out var nullTest) && value.Path.StartsWith(nullTest.Path))
            return Always(nullTest.IfNotNull, VisitChildren(condition, before));
        if (condition.ConstantValue.Value is bool constant)
            return Always(constant, before);
        if (condition is IIsPatternOperation isPattern && !Logic.Of(condition)!.Parts.Contains(isPattern.Value))
            before = Visit(isPattern.Value, before);
        if (Logic.Of(condition) is { } logic)
        {
            var outcomes = Test(logic, before);
            return MayFailByItself(condition) ? (outcomes.WhenTrue, before) : outcomes;
        }
        if (condition is IDiscardPatternOperation or IDeclarationPatternOperation && !MayFailByItself(condition))
            return Always(true, before);
        var after = Visit(condition, before);
        return (after, after);

        static Outcomes Always(bool result, MemberSet now) => result ? (now, MemberSet.Empty) : (MemberSet.Empty, now);
    }

    private Outcomes Test(Logic logic, MemberSet before)
    {
        var undecided = before;
        var decided = MemberSet.Empty;
        foreach (var part in logic.Parts)
        {
            var (whenTrue, whenFalse) = Test(part, undecided);
            undecided = logic.Connective == Connective.And ? whenTrue : whenFalse;
            decided |= logic.Connective == Connective.And ? whenFalse : whenTrue;
        }
        // "Not" is an "or" of one part, turned round.
        return logic.Connective == Connective.Or ? (decided, undecided) : (undecided, decided);
    }

    private Outcomes TestCase(IOperation pattern, IOperation? guard, MemberSet before)
    {
        var matches = Test(pattern, before);
        if (guard is null)
            return matches;
        var guarded = Test(guard, matches.WhenTrue);
        return (guarded.WhenTrue, matches.WhenFalse | guarded.WhenFalse);
    }

    private MemberSet VisitSwitch(ISwitchExpressionOperation expression, MemberSet before)
    {
        var unmatched = ArriveAtSwitch(expression, Visit(expression.Value, before));
        var after = MemberSet.Empty;
        foreach (var arm in expression.Arms)
        {
            (var matched, unmatched) = TestCase(arm.Pattern, arm.Guard, unmatched);
            after |= Visit(arm.Value, matched);
        }
        return after;
    }

    private MemberSet VisitSwitch(ISwitchOperation statement, MemberSet before)
    {
        var start = ArriveAtSwitch(statement, Visit(statement.Value, before));
        var unmatched = start;
        var entries = statement.Cases.ToDictionary(section => (IOperation)section, _ => MemberSet.Empty);
        IOperation? defaultSection = null;
        foreach (var clause in statement.Cases.SelectMany(section => section.Clauses))
        {
            var matched = MemberSet.Empty;
            if (clause is IDefaultCaseClauseOperation)
                defaultSection = clause.Parent;
            else if (clause is IPatternCaseClauseOperation patterned)
                (matched, unmatched) = TestCase(patterned.Pattern, patterned.Guard, unmatched);
            else
                (matched, unmatched) = Test(clause, unmatched);
            entries[clause.Parent!] |= matched;
        }
        var hasGoto = statement.Descendants().Any(inner => inner is IBranchOperation { BranchKind: BranchKind.GoTo });
        foreach (var section in statement.Cases)
        {
            var entry = section == defaultSection ? entries[section] | unmatched : entries[section];
            _ = section.Body.Aggregate(hasGoto ? AfterAnyPartOf(statement, start) : entry, (now, inner) => Visit(inner, now));
        }
        return JumpsTo(statement.ExitLabel) | (defaultSection is null ? unmatched : MemberSet.Empty);
    }

    private MemberSet VisitLoop(ILoopOperation loop, MemberSet before)
    {
        var eachRound = AfterAnyPartOf(loop, before);
        var condition = loop switch
        {
            IWhileLoopOperation { ConditionIsTop: true } @while => @while.Condition,
            IForLoopOperation @for => @for.Condition,
            _ => null,
        };
        var entered = eachRound;
        var left = eachRound;
        foreach (var part in loop.ChildOperations)
        {
            if (part == condition)
                (entered, left) = Test(condition, eachRound);
            else
                Visit(part, part == loop.Body ? entered : eachRound);
        }
        return left | JumpsTo(loop.ExitLabel);
    }

    private MemberSet VisitTry(ITryOperation guarded, MemberSet before)
    {
        var after = Visit(guarded.Body, before);
        var interrupted = AfterAnyPartOf(guarded, before);
        foreach (var handler in guarded.Catches)
            after |= Visit(handler, interrupted);
        Visit(guarded.Finally, interrupted);
        return guarded.Finally is null ? after : AfterAnyPartOf(guarded.Finally, after);
    }

    private MemberSet ArriveAtSwitch(IOperation @switch, MemberSet now)
    {
        // Only a test of the value uses up the note of an assignment, and the switch may be on another.
        arrivals[@switch] = new(now, wasAssigned);
        return now;
    }

    private MemberSet Arrive(IOperation test, MemberSet now)
    {
        arrivals[test] = new(now, wasAssigned);
        wasAssigned = false;
        return now;
    }
}
