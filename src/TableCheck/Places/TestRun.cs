using TableCheck.Metadata;

namespace TableCheck.Places;

/// <summary>Groups of tests of one value that belong together, and so are one place.</summary>
internal sealed class TestRun
{
    private readonly EnumValues values;
    private readonly List<TestGroup> groups = [];

    // What earlier places of the same value follow, and keep from getting here.
    private readonly MemberSet sentAway;
    private bool hasSwitch;

    private TestRun(EnumValues values, TestGroup first, MemberSet followedEarlier)
    {
        this.values = values;
        sentAway = followedEarlier - first.Reaching;
        Add(first);
    }

    public MemberSet Named { get; private set; } = MemberSet.Empty;

    public MemberSet Followed { get; private set; } = MemberSet.Empty;

    private TestGroup First => groups[0];

    /// <summary>Divides the groups of one value, in the order in which they are written.</summary>
    public static List<TestRun> Of(EnumValues values, IEnumerable<TestGroup> groups)
    {
        List<TestRun> runs = [];
        var followedEarlier = MemberSet.Empty;
        // Tests inside a case, where only some members get to, do not end the run around them.
        TestRun? outer = null;
        TestRun? inner = null;
        foreach (var group in groups)
        {
            if (values.HasOutsider(group.Reaching))
                outer = Continued(outer, group);
            else
                inner = Continued(inner, group);
            followedEarlier |= group.Followed;
        }
        return runs;

        TestRun Continued(TestRun? open, TestGroup group)
        {
            if (open is not null && open.GoesOnWith(group))
            {
                open.Add(group);
                return open;
            }
            runs.Add(new(values, group, followedEarlier));
            return runs[^1];
        }
    }

    /// <summary>Null if it is a lone test, such as the cut-off <c>e &lt; D</c>.</summary>
    public Place? ToPlace(Member holder)
    {
        var firstSwitch = groups.Find(group => group.IsSwitch);
        if (firstSwitch is null && groups.Sum(group => group.Constants) < 2)
            return null;
        var kind =
            firstSwitch is not null ? PlaceKind.Switch
            : Named.IsEmpty ? PlaceKind.Range
            : PlaceKind.Chain;
        var followed = kind == PlaceKind.Range ? values.InsideOf(Followed) : Followed;
        // The members that were dealt with before a switch count as its cases. Inside a case, the others are not its business.
        var countsSentAway = kind == PlaceKind.Switch && values.HasOutsider(First.Reaching);
        var members = (countsSentAway ? followed | sentAway : followed) & values.Members;
        return new(kind, holder, values, members, (firstSwitch ?? First).Location)
        {
            OnlyInRange = followed - Named,
            HandledNearby = sentAway,
            KeptOut = values.All - MemberSet.Union(groups.Select(group => group.Reaching)),
            IsExempt = First.IsExempt,
            SwitchIdentity = firstSwitch?.SwitchIdentity,
        };
    }

    private void Add(TestGroup group)
    {
        groups.Add(group);
        Named |= group.IsSwitch ? group.Followed : group.Named;
        Followed |= group.Followed;
        hasSwitch |= group.IsSwitch;
    }

    private bool GoesOnWith(TestGroup next)
    {
        var isInAnotherCase = !values.HasOutsider(next.Reaching) && !First.Reaching.Includes(next.Reaching);
        if (next.FollowsAssignment || isInAnotherCase || next.IsExempt != First.IsExempt)
            return false;

        // As in "if (e == A) return;" before a switch, or a test in a switch's default.
        var takesWhatIsLeft = !Followed.Overlaps(next.Reaching);
        if (takesWhatIsLeft)
            return true;
        if (hasSwitch || next.IsSwitch)
            return false;

        // As in "if (e == A && x) ...; if (e == A) ...".
        var refinesLastTest = next.Followed.IsSingle && next.Followed == groups[^1].Followed;
        var testsAMemberAgain = Followed.Overlaps(next.Followed & next.Reaching & values.Members);
        return refinesLastTest || !testsAMemberAgain;
    }
}
