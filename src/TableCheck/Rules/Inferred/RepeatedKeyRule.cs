using System.Reflection.Metadata;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;
using TableCheck.Reads;
using TableCheck.Rules.Annotated;
using TableCheck.Tables;

namespace TableCheck.Rules.Inferred;

/// <summary>TBL105: a dictionary's initialiser gives a key twice.</summary>
internal static class RepeatedKeyRule
{
    public static readonly Rule Descriptor = new("TBL105", "RepeatedKeyInInitialiser", RuleKind.Guess,
        "A dictionary's initialiser gives a key twice.",
        "Remove one of the rows, or correct its key.");

    public static bool Check(DiscoveryContext context, Candidate candidate)
    {
        if (candidate.Shape.Kind != CollectionKind.Dictionary || !candidate.CanBeAnnotated || candidate.Attributes.Contains("TableFor")
            || !context.Reads.FactsOf(candidate).MayRepeatKey || !(candidate.Member.IsStatic || IsFilledWhenConstructed(context, candidate)))
            return false;
        return Report(context, context.View(candidate, new(0)), context.Rules.Tables.Read(candidate.Member).Value);
    }

    /// <summary>The dictionaries that methods make for themselves. Only one whose initialiser seems to repeat a constant is evaluated.</summary>
    public static void CheckLocals(DiscoveryContext context)
    {
        foreach (var usage in context.Reads.Prefilter.Instructions(Concern.RepeatedKey))
        {
            context.Rules.Guard(usage.Method, () =>
            {
                var creation = new Node(context.Code.FlowOf(usage.Method), usage.At);
                if (TableShape.OfCollection(creation.Callee.Owner) is not { Kind: CollectionKind.Dictionary } shape || LastOfRepeating(creation) is not { } end)
                    return;
                if (context.Reads.Index.Candidates.IsInMethodTable(usage.Method))
                    return;
                var view = new TableView(context.Rules, Holders.Of(context.Code, usage.Method), new(0), shape) { Creation = creation.Point };
                Report(context, view, context.Rules.Evaluator.Assertions.Stretch(creation.Point, end + 1));
            });
        }
    }

    // A dictionary that the program changes later has still had its initialiser.
    private static bool Report(DiscoveryContext context, TableView view, Value value)
    {
        var keyed = Choice.Unwrapped(value).OfType<Keyed>().FirstOrDefault();
        var repeats = Repeat.In(keyed).FindAll(repeat => repeat.Throws || IsInInitialiser(context, repeat.Second.Site));
        foreach (var repeat in repeats.Take(KeyRule.MostRepeats))
        {
            // A copy of the dictionary has the same fault, at the same place.
            var location = view.LocationOf(repeat.Second);
            var message = KeyRule.RepeatMessage(view, repeat.Second.Key, view.Shape.Key?.Enum, repeat.Throws);
            var isNew = repeat.Second.Site is not { } site || context.Rules.Repeated.Add(new(site.Method, site.At)) || view.Creation is null;
            if (isNew && (location is null || !context.Rules.Reported.Contains(location)))
                view.Report(Descriptor, message, location);
        }
        return repeats.Count > 0;
    }

    // The last call of an initialiser that has one constant key twice, leaving aside case.
    private static int? LastOfRepeating(Node creation)
    {
        var calls = creation.Flow.Uses(creation.At).Where(use => use.Position == 0).Select(use => creation with { At = use.At })
            .Where(call => call is { Instruction.IsCall: true, OperandCount: 3, Callee.Name: "Add" or "set_Item" }).ToList();
        var keys = calls.Select(call => call.Operand(1))
            .Select(key => key is { Instruction.Op: ILOpCode.Ldstr } ? key.Method.Image.StringOf(key.Instruction.Operand) : key?.Constant?.Invariant())
            .OfType<string>().ToList();
        return keys.Distinct(StringComparer.OrdinalIgnoreCase).Count() < keys.Count ? calls.OrderBy(call => call.At).ToList()[^1].At : null;
    }

    // What is stored straight after it is made, or as it was passed in, has no initialiser.
    private static bool IsFilledWhenConstructed(DiscoveryContext context, Candidate candidate) =>
        candidate.Field is { } field && context.Code.Usages.BesidesLoads(field).Exists(usage => usage is { StoresField: true, At: > 0 }
            && context.Code.Of(usage.Method)[usage.At - 1].Op is not (ILOpCode.Newobj or ILOpCode.Ldarg));

    // A later statement that stores under the same key is an override, and on purpose.
    private static bool IsInInitialiser(DiscoveryContext context, Site? site)
    {
        var store = site is null ? null : new Node(context.Code.FlowOf(site.Method), site.At);
        return store?.Flow.OperandCount(store.At) > 0 && store.Operand(0)?.Instruction.Op is ILOpCode.Newobj or ILOpCode.Newarr;
    }
}
