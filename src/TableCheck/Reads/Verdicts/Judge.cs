using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads.Links;
using TableCheck.Tables;

namespace TableCheck.Reads.Verdicts;

/// <summary>
/// Answers, for one table: with the index equal to this member, can control get to this read, and does it then throw?
/// It finds where the member would have to come from, and probes the code from there. If only this assembly can supply that origin,
/// the question goes on to the callers of the method, or to the code that sets the field.
/// </summary>
internal sealed class Judge(Evaluator evaluator, Reachability reachability, Table? table, Value? collection, List<Read> reads)
{
    private const int FarthestCaller = 12;
    private const int FarthestFallback = 2;
    private const int FarthestTest = 4;
    private readonly HashSet<Asked> asked = [];
    private readonly Choosers choosers = new(evaluator.Code);
    private long stepsLeft = Math.Min(Limits.JudgeSteps, evaluator.Effort.StepsLeft / 2);
    private EnumInfo? indexedBy;
    private bool failsInUnusedCode;
    private bool isCalledWithOthers;
    private bool hasTracedAll;
    private bool hasMetTest;
    private int tests;

    // The question has gone on from a field, which is taken to hold any member unless a test is found that keeps this one out.
    private bool needsTest;

    /// <summary>The highest index that the latest failing loop gets to.</summary>
    public long Highest { get; private set; }

    private AssemblyCode Code => evaluator.Code;

    /// <summary>Only for a member that has no row.</summary>
    public Verdict Ask(Read read, decimal member)
    {
        if (choosers.ConsultEnumOf(read))
            return Verdict.KeptOut;
        failsInUnusedCode = false;
        var verdict = Trace(read, member);
        if (!failsInUnusedCode || verdict == Verdict.Fails)
            return verdict;
        // What nothing calls may be called by reflection or a framework. Beside calls that pass constants, it is more likely dead.
        foreach (var other in hasTracedAll ? [] : reads.FindAll(other => other != read && other.Index.Enum == read.Index.Enum))
            Trace(other, member);
        hasTracedAll = true;
        return isCalledWithOthers ? verdict : Verdict.Fails;
    }

    /// <summary>For a constant or a counter that may be past the end of so many rows.</summary>
    public Verdict Ask(Read read, int rows)
    {
        var first = read.Index.IsCounter ? rows - read.Site.Extent + 1 : read.Index.Offset;
        var question = About(read, first);
        return Run(question, new(Code, question, new(read.Index.Entry, read.Index.Entry.Constant ?? 0) { IsCounter = true }), out _);
    }

    /// <summary>Whether a member can be the value of an operand that reads no table.</summary>
    /// <param name="use">The operand.</param>
    /// <param name="source">Where its value comes from.</param>
    /// <param name="member">The member's value.</param>
    public bool Reaches(Operand use, Index source, long member)
    {
        asked.Clear();
        (indexedBy, failsInUnusedCode) = (source.Enum, false);
        return Follow(new(Route.To(use.Point), use.Position, member), [source.Entry], member, 0) == Verdict.Fails || failsInUnusedCode;
    }

    private static Verdict Worst(Verdict left, Verdict right) => left > right ? left : right;

    private Verdict Trace(Read read, decimal member)
    {
        if (Math.Abs(read.Index.For(member)) > long.MaxValue / 2 || Math.Abs(member * read.Index.EntryStride) > long.MaxValue / 2)
            return Verdict.Unknown;
        asked.Clear();
        indexedBy = read.Index.Enum;
        return Follow(
            About(read, (long)read.Index.For(member)),
            [read.Index.Entry],
            ((long)member * read.Index.EntryStride) + read.Index.EntryOffset,
            0
        );
    }

    private Question About(Read read, long value) =>
        new(read.Route, read.Site.Index, value)
        {
            Read = read,
            Table = table,
            Collection = collection,
            Carriers = read.RowCarriers == 0 ? read.Carriers : [.. read.Carriers.Skip(read.RowCarriers)],
        };

    private Verdict Follow(Question question, List<Node> nodes, long value, int distance)
    {
        if (distance > FarthestCaller)
            return needsTest ? Verdict.Fails : Verdict.Unknown;
        isCalledWithOthers |= distance > 0 && nodes.TrueForAll(node => node.Instruction.IsInteger && node.Constant != value);
        // A member that is counted off from another is one of a range, whose end only the author knows.
        var origins = Origins
            .Of(Code, question.Route, nodes, value)
            .FindAll(origin => !origin.IsShifted || origin.Node.DeclaredEnum() == indexedBy);
        return WorstOf(origins, origin => From(question, origin, distance));
    }

    private Verdict From(Question question, Origin origin, int distance)
    {
        var assumption = new Assumption(Code, question, origin);
        return Run(question, assumption, out _) switch
        {
            Verdict.Fails => IsFilteredOut(origin, assumption) ? Verdict.KeptOut : Beyond(question, origin, distance + 1),
            Verdict.FallsBack when origin.IsParameter && distance < FarthestFallback && ReportsFailure(origin.Node.Method) => Worst(
                Verdict.FallsBack,
                InCallers(question, origin, distance + 1)
            ),
            var verdict => needsTest && !hasMetTest ? Verdict.Fails : verdict,
        };
    }

    // A method such as TryGet leaves the throwing to its callers.
    private static bool ReportsFailure(MethodDef method) =>
        method.Type.Primitive == PrimitiveTypeCode.Boolean || method.Type.IsValueType != true || method.Type.Name == Casts.Nullable;

    private Verdict Run(Question question, Assumption assumption, out Value? result)
    {
        (result, hasMetTest) = (null, false);
        if (stepsLeft <= 0 || evaluator.Effort.StepsLeft <= 0)
            return Verdict.Unknown;
        var probe = new Probe(evaluator, reachability, question, assumption);
        var verdict = probe.Run();
        (stepsLeft, Highest, result) = (stepsLeft - probe.StepsTaken, probe.Arrivals.Highest, probe.Result);
        hasMetTest = probe.HasMetTest && verdict != Verdict.Unknown;
        tests += hasMetTest && verdict != Verdict.Fails ? 1 : 0;
        return verdict;
    }

    // The member fails once it is at its origin. Can it be there?
    private Verdict Beyond(Question question, Origin origin, int distance)
    {
        if (origin.IsParameter && Route.IsUnused(Code, origin.Node.Method))
        {
            failsInUnusedCode = true;
            return Verdict.KeptOut;
        }
        if (origin.IsParameter)
            return Route.KnowsAllCallers(Code, origin.Node.Method) ? InCallers(question, origin, distance) : Verdict.Fails;
        if (origin.IsResult)
        {
            var returns = origin.Node.Returns(Code, origin.Node.Callee.Definition!);
            return WorstOf(returns, result => AtHandover(question, new(result.Point, result.Point), origin, distance));
        }
        if (Untraced.Includes(Code, question.Route, origin.Node))
            return needsTest ? Verdict.Fails : Verdict.Unknown;
        var field = origin.Node.Instruction.LoadsField ? origin.Node.Field.Definition : null;
        if (field is not null && Handovers.Of(Code, field, origin.Reader) is { } handovers)
            return WorstOf(handovers, handover => AtHandover(question, handover, origin, distance));
        var neededTest = needsTest;
        needsTest = true;
        var verdict = InEachCaller(question, origin, distance);
        verdict = verdict == Verdict.Fails && field is not null ? AtStores(question, field, origin, distance) : verdict;
        needsTest = neededTest;
        return verdict;
    }

    // A field or getter that a private method reads may have been tested by whoever calls it.
    private Verdict InEachCaller(Question question, Origin origin, int distance)
    {
        var (route, load) = (question.Route, origin.Node.Instruction);
        var isShared =
            load.LoadsField || (load.IsCall && origin.Node.Callee.Name is not "get_Current" and var name && name.HasPrefix("get_"));
        if (!isShared || distance > FarthestTest || !Route.KnowsAllCallers(Code, route[route.Top].Method))
            return Verdict.Fails;
        return WorstOf(Code.Usages.CallsOf(route[route.Top].Method), call =>
            call.Method == route[route.Top].Method ? Verdict.KeptOut : From(question with { Route = route.From(call) }, origin, distance)
        );
    }

    // A value that is tested wherever it is stored need not be where it is read. A field starts as zero.
    private Verdict AtStores(Question question, FieldDef field, Origin origin, int distance)
    {
        var stores = Code.Writes(field);
        if (
            origin.Value == 0
            || distance > FarthestTest
            || stores.Count == 0
            || stores.Exists(store => !store.StoresField)
            || !(field.IsReadOnly || field.IsPrivate)
        )
            return Verdict.Fails;
        // Where only other constants are stored, one more may come with the next member.
        var testsBefore = tests;
        var verdict = WorstOf(stores.ConvertAll(store => new CodePoint(store.Method, store.At)), store =>
            AtHandover(question, new(store, store), origin, distance)
        );
        return tests > testsBefore ? verdict : Verdict.Fails;
    }

    private Verdict InCallers(Question question, Origin parameter, int distance) =>
        WorstOf(question.Route.Entrances(Code, parameter.Node), entrance =>
            asked.Add(new(entrance.Call.Point, null, parameter.Value))
                ? Follow(
                    question with
                    {
                        Route = entrance.Route,
                    },
                    entrance.Call.Arguments(parameter.Node.Instruction.Operand),
                    parameter.Value,
                    distance
                )
                : Verdict.KeptOut
        );

    private Verdict AtHandover(Question question, Handover handover, Origin origin, int distance)
    {
        var earlier = question with
        {
            Route = Route.To(handover.Point),
            Position = null,
            Value = origin.Value,
            Read = null,
            Captured = null,
        };
        if (!asked.Add(new(handover.Point, handover.Store, origin.Value)) || distance > FarthestCaller)
            return Verdict.KeptOut;
        if (handover.Store is not { } point)
            return From(
                earlier,
                origin with
                {
                    Node = origin.Node with { Level = Node.OffRoute, Caller = null },
                    Reader = handover.Point.Method,
                },
                distance
            );
        var store = new Node(Code.FlowOf(point.Method), point.At);
        earlier =
            point == handover.Point
                ? earlier with
                {
                    Position = store.OperandCount - 1,
                }
                : earlier with
                {
                    Captured = store.Field.Definition,
                };
        return Follow(earlier, store.Makers(store.OperandCount - 1), origin.Value, distance);
    }

    private static Verdict WorstOf<T>(List<T> ways, Func<T, Verdict> judge)
    {
        var worst = Verdict.KeptOut;
        for (var i = 0; i < ways.Count && worst != Verdict.Fails; i++)
            worst = Worst(worst, judge(ways[i]));
        return worst;
    }

    private bool IsFilteredOut(Origin origin, Assumption assumption) => new Filters(evaluator, origin, Accepts).KeepOut(assumption.Root!);

    // Whether a predicate may be true of an item that is, or holds, the member.
    private bool Accepts(MethodDef predicate, Origin origin)
    {
        var question = new Question(Route.To(new(predicate, -1)), null, 0) { Table = table, Collection = collection };
        return Run(question, new(Code, question, origin), out var result) != Verdict.Unknown
            && result is Number { Bits: not 0 } or Unknown { Taint: Taint.None };
    }

    private sealed record Asked(CodePoint Point, CodePoint? Store, long Value);
}
