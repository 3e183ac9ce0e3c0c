using TableCheck.Rules;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>TBL101: a table that an enum indexes is almost long enough for it.</summary>
internal static class ShortTableRule
{
    public static bool Check(DiscoveryContext context, Candidate candidate)
    {
        foreach (var access in candidate.Accesses)
        {
            if (access.Index.Enum is not { } info || context.View(candidate) is not { } view || access.RowsIn(view.Table) is not { } rows)
                continue;
            var (layout, offset) = (context.Lenient(info), access.Index.EnumOffset);
            if (layout.All is not [.., var top] || !context.IsAlmost(rows, top.Value + offset + 1) || IsForPartOfTheEnum(layout, offset))
                continue;
            if (context.Guards.Cover(access, candidate) || IsSizedByMember(view, layout, rows - offset))
                continue;
            var advice = view.Table.Dimensions.Length > 1
                ? DiscoveryContext.Advice("[TableFor] with one enum for each dimension")
                : context.Advice(layout, offset);
            view.Report(Codes.AlmostLongEnough,
                $"{Shortfall(view, access, layout, rows)} It is read in {context.Reader(access, candidate)}. {advice}");
            return true;
        }
        return false;
    }

    public static string Shortfall(TableView view, Access access, EnumLayout layout, int rows)
    {
        var needed = layout.All[^1].Value + access.Index.EnumOffset + 1;
        var missing = layout.All.FindAll(member => member.Value + access.Index.EnumOffset >= rows);
        var byValue = layout.With(layout.Options with { Mode = IndexMode.Value, First = access.Index.EnumOffset == 0 ? null : -access.Index.EnumOffset });
        return $"{view.Subject} has {Phrases.Rows(rows)} but '{layout.Enum.Name}', which indexes it, needs {needed.Invariant()}: "
            + $"{Gap.In(view, byValue)?.Phrase ?? Phrases.Lack(missing)}.";
    }

    // Code that subtracts more than a leading None has a range of members in mind, which may well end early too.
    private static bool IsForPartOfTheEnum(EnumLayout layout, long offset) =>
        layout.All.Count(member => member.Value >= 0 && member.Value + offset < 0) > 1;

    private static bool IsSizedByMember(TableView view, EnumLayout layout, decimal end)
    {
        if (view.Table.Origin is not { } site)
            return false;
        if (view.Context.Source.CreationAt(new(site.Method, site.At), view.Member) is { } creation)
            return creation.Sizes.Exists(size => size.HasPart(layout.Enum.Name + "."));
        // Without source, a member that is named like a bound and fits the length is taken for it.
        return layout.Enum.Fields.Exists(field =>
            (field.Value == end || field.Value == end - 1) && (Words.SuggestEnd(field.Name) || view.Table.IsBuffer));
    }
}
