using TableCheck.Reads;
using TableCheck.Rules;

namespace TableCheck.Discovery;

/// <summary>TBL103: a dictionary has almost every member of an enum, and looking up one of the others throws.</summary>
internal static class MissingKeyRule
{
    public static void Check(DiscoveryContext context, Candidate candidate)
    {
        var reads = candidate.Reads.FindAll(read => read is { Index.Enum: not null, Site.IsStore: false });
        if (reads.Count == 0 || context.View(candidate) is not { } view)
            return;
        foreach (var read in reads)
        {
            if (context.Expected(read, view) is not { } expected || expected.Missing.TrueForAll(member => member.IsNothing))
                continue;
            var (present, needed) = (expected.Members.Count - expected.Missing.Count, expected.Members.Count);
            if (!context.IsAlmost(present, needed) || expected.Failing(context.Reads.JudgeOf(candidate)!) is var failing && failing.TrueForAll(member => member.IsNothing))
                continue;
            var outcome = read.Site.Throws ? "so its indexer can throw in" : "so the look-up fails and the code throws, in";
            view.Report(Codes.AlmostEveryKey,
                $"{view.Subject} has {present} of the {needed} keys of '{expected.Layout.Enum.Name}': {Phrases.Lack(failing)}, "
                + $"{outcome} {context.Reader(read, candidate)}. {Advice.For(candidate, Advice.Attribute(context.Rules.Layouts, read, expected))}");
            return;
        }
    }
}
