using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Rules;

namespace TableCheck.Discovery;

/// <summary>TBL105: a dictionary's initialiser gives a key twice.</summary>
internal static class RepeatedKeyRule
{
    private const int MostReported = 10;

    public static bool Check(DiscoveryContext context, Candidate candidate)
    {
        if (candidate.Shape.Kind != CollectionKind.Dictionary || !(candidate.Member.IsStatic || IsFilledWhenConstructed(context, candidate)))
            return false;
        // A dictionary that the program changes later has still had its initialiser.
        var keyed = Choice.Unwrapped(context.Rules.Tables.Read(candidate.Member).Value).OfType<Keyed>().FirstOrDefault();
        var repeats = Repeat.In(keyed).FindAll(repeat => repeat.Throws || IsInInitialiser(context, repeat.Second.Site));
        var view = new TableView(context.Rules, candidate.Member, new(0), candidate.Shape);
        foreach (var repeat in repeats.Take(MostReported))
        {
            // A copy of the dictionary has the same fault, at the same place.
            var place = view.PlaceOf(repeat.Second);
            var message = KeyRule.RepeatMessage(view, repeat.Second.Key, candidate.Shape.Key?.Enum, repeat.Throws);
            if (place is null || !context.Rules.Reported.Contains(place))
                view.Report(Codes.UnannotatedRepeat, message, place);
        }
        return repeats.Count > 0;
    }

    // What is stored straight after it is made, or as it was passed in, has no initialiser.
    private static bool IsFilledWhenConstructed(DiscoveryContext context, Candidate candidate) =>
        candidate.Field is { } field && context.Code.Usages.Of(field).Exists(usage => usage is { StoresField: true, At: > 0 }
            && context.Code.Of(usage.Method)[usage.At - 1].Op is not (ILOpCode.Newobj or ILOpCode.Ldarg));

    // A later statement that stores under the same key is an override, and on purpose.
    private static bool IsInInitialiser(DiscoveryContext context, Site? site)
    {
        var store = site is null ? null : new Node(context.Code.FlowOf(site.Method), site.At);
        return store?.Flow.OperandCount(store.At) > 0 && store.Operand(0)?.Instruction.Op is ILOpCode.Newobj or ILOpCode.Newarr;
    }
}
