using System.Reflection.Metadata;
using TableCheck.Analysis;
using TableCheck.Analysis.Rows;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;
using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Rules.Inferred;

/// <summary>TBL105: a dictionary's initialiser gives a key twice.</summary>
internal static class RepeatedKeyRule
{
    public static readonly Rule Descriptor = new(
        "TBL105",
        "RepeatedKeyInInitialiser",
        RuleKind.Guess,
        "A dictionary's initialiser gives a key twice.",
        "Remove one of the rows, or correct its key."
    )
    {
        Rank = Rank.RepeatedKey,
    };

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Candidate candidate)
    {
        if (
            candidate.Shape.Kind != CollectionKind.Dictionary
            || !candidate.CanBeAnnotated
            || candidate.Attributes.Contains("TableFor")
            || !queries.Reads.FactsOf(candidate).MayRepeatKey
            || !(candidate.Member.IsStatic || IsFilledWhenConstructed(queries, candidate))
        )
            return [];
        var findings = FindingsFor(queries, queries.View(candidate, new(0)), queries.Tables.Read(candidate.Member).Value);
        return findings.Select(finding => finding.About(Subject.RowsOf(candidate)));
    }

    /// <summary>
    /// The dictionaries that methods make for themselves. Only one whose initialiser seems to repeat a constant is evaluated.
    /// </summary>
    public static List<Finding> CheckLocals(AssemblyQueries queries)
    {
        List<Finding> findings = [];
        foreach (var point in queries.Reads.Prefilter.Instructions(Concern.RepeatedKey).TakeWhile(_ => queries.HasStepsLeft))
            queries.Guard(point.Method, () => findings.AddRange(CheckLocal(queries, new(queries.Code.FlowOf(point.Method), point.At))));
        return findings;
    }

    private static IEnumerable<Finding> CheckLocal(AssemblyQueries queries, Node creation)
    {
        if (
            TableShape.OfCollection(creation.Callee.Owner) is not { Kind: CollectionKind.Dictionary } shape
            || LastOfRepeating(creation) is not { } end
        )
            return [];
        if (queries.Reads.Index.Candidates.IsInMethodTable(creation.Method))
            return [];
        var view = new TableView(queries, Holders.Of(queries.Code, creation.Method), new(0), shape) { Creation = creation.Point };
        return FindingsFor(queries, view, queries.Evaluator.Assertions.Stretch(creation.Point, end + 1));
    }

    // A dictionary that the program changes later has still had its initialiser.
    private static IEnumerable<Finding> FindingsFor(AssemblyQueries queries, TableView view, Value value)
    {
        var keyed = Choice.Unwrapped(value).OfType<Keyed>().FirstOrDefault();
        var keys = view.Shape.Key?.Enum;
        var repeats = Repeat
            .In(keyed)
            .Where(repeat => repeat.Throws || (!IsHarmless(repeat) && IsInInitialiser(queries, repeat.Second.Site)));
        foreach (var repeat in repeats.Take(RepeatedKeys.MostReported))
            yield return RepeatedKeys.Of(view, Descriptor, repeat, keys) with
            {
                ItemLines = Phrases.OneLine(Phrases.Show(repeat.Second.Key, keys)),
            };
    }

    private static bool IsHarmless(Repeat repeat) =>
        repeat.First is { } first
        && RowValues.IdentityOf(first.Content) is { } value
        && value == RowValues.IdentityOf(repeat.Second.Content);

    // The last call that fills a dictionary which is given one constant key twice, leaving aside case.
    private static int? LastOfRepeating(Node creation)
    {
        var flow = creation.Flow;
        // Only an optimised build keeps it on the stack.
        var loads = flow.Uses(creation.At)
            .Where(use => flow.Code[use.At].Op == ILOpCode.Stloc)
            .SelectMany(use => flow.Variables.ReadsAfter(use.At));
        var calls = loads
            .Prepend(creation.At)
            .SelectMany(flow.Uses)
            .Where(use => use.Position == 0)
            .Select(use => creation with { At = use.At })
            .Where(call => call is { Instruction.IsCall: true, OperandCount: 3, Callee.Name: "Add" or "set_Item" })
            .Where(call => IsAlwaysReached(flow.Code, creation.At, call.At))
            .ToList();
        var keys = calls.Select(call => SpellingOf(call.Operand(1)?.Behind())).OfType<string>().ToList();
        return keys.Distinct(StringComparer.OrdinalIgnoreCase).Count() < keys.Count ? calls.Max(call => call.At) : null;
    }

    private static bool IsAlwaysReached(MethodCode body, int from, int to)
    {
        var at = from;
        while (at >= from && at < to)
            at = body.JoinAfter(at) > at ? body.JoinAfter(at) : -1;
        return at == to;
    }

    private static string? SpellingOf(Node? key) =>
        key?.Instruction switch
        {
            { Op: ILOpCode.Ldstr } text => key.Method.Image.StringOf(text.Operand),
            { Op: ILOpCode.Ldtoken } type => type.Operand.Invariant(),
            { IsCall: true } when key.Callee.Name == "GetTypeFromHandle" => SpellingOf(key.Operand(0)),
            _ => key?.Constant?.Invariant(),
        };

    // What is stored straight after it is made, or as it was passed in, has no initialiser.
    private static bool IsFilledWhenConstructed(AssemblyQueries queries, Candidate candidate) =>
        candidate.Field is { } field
        && queries
            .Code.Usages.BesidesLoads(field)
            .Exists(usage =>
                usage is { StoresField: true, At: > 0 }
                && queries.Code.Of(usage.Method)[usage.At - 1].Op is not (ILOpCode.Newobj or ILOpCode.Ldarg)
            );

    // A later statement that stores under the same key is an override, and on purpose.
    private static bool IsInInitialiser(AssemblyQueries queries, Site? site)
    {
        var store = site is null ? null : new Node(queries.Code.FlowOf(site.Method), site.At);
        if (store?.Operand(0) is not { } target || target.Behind() is not { Instruction.Op: ILOpCode.Newobj or ILOpCode.Newarr } creation)
            return false;
        // A debug build may keep the dictionary in a variable, and an optimised one may keep a variable on the stack.
        var source = queries.Source;
        return source.LocationOf(store.Point) is { } statement ? statement == source.LocationOf(creation.Point) : target == creation;
    }
}
