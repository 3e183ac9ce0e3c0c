using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Rules;
using TableCheck.Tables;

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
        var keyed = Choice.OptionsOf(context.Rules.Tables.Read(candidate.Member).Value).OfType<Keyed>().FirstOrDefault();
        var repeats = Table.RepeatsOf(keyed).FindAll(repeat => repeat.Throws || IsInInitialiser(context, repeat.Second.Site));
        var view = new TableView(context.Rules, candidate.Member, new(0), candidate.Shape);
        foreach (var repeat in repeats.Take(MostReported))
        {
            // A copy of the dictionary has the same fault, at the same place.
            var place = view.PlaceOf(repeat.Second);
            if (place is null || !context.Rules.Findings.Exists(finding => finding.Place == place))
                view.Report(Codes.UnannotatedRepeat, KeyRule.RepeatMessage(view, repeat.Second.Key, candidate.Shape.Key?.Enum, repeat.Throws), place);
        }
        return repeats.Count > 0;
    }

    private static bool IsFilledWhenConstructed(DiscoveryContext context, Candidate candidate) =>
        candidate.Field is { } field && context.Code.Usages.Of(field).Exists(usage =>
        usage.Op == ILOpCode.Stfld && context.Code.Of(usage.Method) is var body && usage.At > 0 && body[usage.At - 1].Op != ILOpCode.Newobj
            && body[usage.At - 1].Op != ILOpCode.Ldarg);

    // A later statement that stores under the same key is an override, and on purpose.
    private static bool IsInInitialiser(DiscoveryContext context, Site? site)
    {
        if (site is null || context.Code.FlowOf(site.Method) is not { } flow || flow.OperandCount(site.At) == 0)
            return false;
        var receiver = flow.Operand(site.At, 0);
        return flow.IsSingle(receiver) && flow.Code[receiver].Op is ILOpCode.Newobj or ILOpCode.Newarr;
    }
}
