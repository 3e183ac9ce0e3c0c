using System.Reflection.Metadata;
using TableCheck.IL;

namespace TableCheck.Places.Compiled;

/// <summary>Tells which members a dispatch has a case for. IL marks no default, so that is taken to be where the outsiders go.</summary>
internal sealed class DispatchCases
{
    private readonly MethodCode body;
    private readonly EnumValues values;

    public DispatchCases(Dispatch dispatch)
    {
        body = dispatch.Start.Flow.Code;
        values = dispatch.Values;
        var low = dispatch.Ways.First(way => way.Values.Overlaps(values.Low));
        var high = dispatch.Ways.First(way => way.Values.Overlaps(values.High));
        var withLow = dispatch.Ways.FindAll(way => GoesWith(way, low));
        var withHigh = dispatch.Ways.FindAll(way => GoesWith(way, high));
        var apart = dispatch.Ways.Except(withLow).Except(withHigh).ToList();

        // A case that does what the default does may still have a comparison of its own.
        var compared = dispatch.Ways.Select(way => MemberSet.At(way.Positions.FindAll(way.Tests.Peek().Names)));
        var misses = dispatch.Ways.FindAll(way => !way.Tests.Peek().IsBound && !IsSingledOut(way));
        var hits = apart.Where(way => IsSingledOut(way) && !IsGap(way, misses));
        Named = (ValuesOf(hits) | MemberSet.Union(compared)) & values.Members;
        Followed = Named | (ValuesOf(apart) & values.Members);
        if (!HaveSameOutcome(low, high))
            Followed |= ValuesOf(IsCutOffDownwards(dispatch, low, high) ? withLow : withHigh);
    }

    public MemberSet Named { get; }

    public MemberSet Followed { get; }

    private static MemberSet ValuesOf(IEnumerable<Way> ways) => MemberSet.Union(ways.Select(way => way.Values));

    private static bool IsSingledOut(Way way) => way.Tests.Peek().SinglesOut(way.Positions[0]);

    // A gap in a jump table leads where a value goes that no case has.
    private bool IsGap(Way way, List<Way> misses)
    {
        var table = way.Tests.Peek();
        return table.Node.Instruction.Op == ILOpCode.Switch && misses.Exists(miss => GoesWith(way, miss));
    }

    // The outsiders part, so one side has an open bound, such as ">= D". IL does not say which, and these are the signs of it.
    private bool IsCutOffDownwards(Dispatch dispatch, Way low, Way high)
    {
        if (SharesACase(low) != SharesACase(high))
            return SharesACase(low);
        var hasMembersBelow = HasMembers(low);
        if (dispatch.Tests.Count > 1 && hasMembersBelow != HasMembers(high))
            return hasMembersBelow;
        // A value gets to the default by missing the cases.
        if (HasMissedACase(low) != HasMissedACase(high))
            return HasMissedACase(high);
        // The code of a case comes before that of the default.
        return low.At == high.At && low.Result is not null ? low.Truth == true : (low.At, low.Exit).CompareTo((high.At, high.Exit)) < 0;

        bool SharesACase(Way outsider) => dispatch.Ways.Exists(way => way.Values.Overlaps(Named) && HaveSameOutcome(way, outsider));

        static bool HasMissedACase(Way outsider) => outsider.Tests.Any(test => !test.IsBound);

        bool HasMembers(Way outsider) => ValuesOf(dispatch.Ways.Where(way => GoesWith(way, outsider))).Overlaps(values.Members);
    }

    // Whether the code after the dispatch sees no difference between two ways.
    private bool HaveSameOutcome(Way one, Way other)
    {
        var bothReturn = body[one.At].Op == ILOpCode.Ret && body[other.At].Op == ILOpCode.Ret;
        return (one.At == other.At || bothReturn) && one.Truth == other.Truth;
    }

    // A jump to a case that only breaks leads to the default's place too, but from an instruction of its own.
    private bool GoesWith(Way way, Way outsider)
    {
        if (way.Result is not null || outsider.Result is not null)
            return way.Exit == outsider.Exit ? way.Result == outsider.Result : HaveSameOutcome(way, outsider);
        var fellThrough = way.Exit == way.Tests.Peek().At + 1;
        var exit = fellThrough ? body.JumpsFrom(way.Exit)[^1] : way.Exit;
        return body.JumpsFrom(outsider.Exit).Contains(exit);
    }
}
