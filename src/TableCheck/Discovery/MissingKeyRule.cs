using TableCheck.Evaluation.Values;
using TableCheck.Rules;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>TBL103: a dictionary that is read with its throwing indexer has almost every member of an enum.</summary>
internal static class MissingKeyRule
{
    public static void Check(DiscoveryContext context, Candidate candidate)
    {
        var reads = candidate.Accesses.FindAll(access => access is { Throws: true, Index: { Enum: not null, EnumOffset: 0 } });
        if (reads.Count == 0 || context.View(candidate) is not { } view)
            return;
        foreach (var sameEnum in reads.GroupBy(read => read.Index.Enum!))
        {
            var lenient = context.Lenient(sameEnum.Key);
            var layout = context.Rules.Layouts.Of(sameEnum.Key, lenient.Options with { Mode = IndexMode.Key });
            if (Missing(view, layout) is not { } missing || missing.TrueForAll(IsRarelyLookedUp))
                continue;
            var (present, needed) = (layout.Members.Count - missing.Count, layout.Members.Count);
            if (!context.IsAlmost(present, needed) || sameEnum.FirstOrDefault(read => !context.Guards.Cover(read, candidate)) is not { } bare)
                continue;
            view.Report(Codes.AlmostEveryKey,
                $"{view.Subject} has {present} of the {needed} keys of '{layout.Enum.Name}': {Phrases.Lack(missing)}, "
                + $"so its indexer can throw in {context.Reader(bare, candidate)}. {context.Advice(layout)}");
            return;
        }
    }

    /// <summary>The members that are no key; null if some key is not known.</summary>
    public static List<EnumMember>? Missing(TableView view, EnumLayout layout)
    {
        if (view.Table.Entries is not { } entries || !entries.TrueForAll(entry => entry.Key is Number))
            return null;
        HashSet<long> keys = [.. entries.Select(entry => ((Number)entry.Key).Bits)];
        return layout.Members.FindAll(member => !keys.Contains(Number.Exactly(member.Value, layout.Enum.Underlying).Bits));
    }

    private static bool IsRarelyLookedUp(EnumMember member) => member.Fields.TrueForAll(field => Words.SuggestNothing(field.Name));
}
