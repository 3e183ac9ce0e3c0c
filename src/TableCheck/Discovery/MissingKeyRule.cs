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
        foreach (var read in reads)
        {
            var lenient = context.Lenient(read.Index.Enum!);
            var layout = lenient.With(lenient.Options with { Mode = IndexMode.Key });
            if (Missing(view, layout) is not { } missing || !context.IsAlmost(layout.Members.Count - missing.Count, layout.Members.Count)
                || missing.TrueForAll(member => member.Fields.TrueForAll(field => Words.SuggestNothing(field.Name)))
                || context.Guards.Cover(read, candidate))
            {
                continue;
            }
            view.Report(Codes.AlmostEveryKey,
                $"{view.Subject} has {layout.Members.Count - missing.Count} of the {layout.Members.Count} keys of '{layout.Enum.Name}': {Phrases.Lack(missing)}, "
                + $"so its indexer can throw in {context.Reader(read, candidate)}. {context.Advice(layout)}");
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
}
