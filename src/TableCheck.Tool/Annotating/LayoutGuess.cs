using TableCheck.Analysis;
using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Tool.Annotating;

/// <summary>The layout that a read calls for. It leaves out only members that no table is expected to have.</summary>
internal static class LayoutGuess
{
    /// <summary>One read of a dimension for each way in which an enum indexes it, the most common first.</summary>
    public static List<Read> ReadsOf(Candidate table, int dimension) =>
        [
            .. table
                .Reads.Where(read =>
                    read.Dimension == dimension && read.Index is { Enum: not null } and ({ IsExact: true } or { Stride: > 1 })
                )
                .GroupBy(read => (read.Index.Enum, read.Index.Stride, FirstOf(read)))
                .OrderBy(alike => alike.Min(read => read.Route.Top))
                .ThenByDescending(alike => alike.Count())
                .Select(alike => alike.First()),
        ];

    /// <summary>Null if no options can say how the read finds its row.</summary>
    public static EnumLayout? Of(TableView view, Read read)
    {
        var (layouts, info, first) = (view.Queries.Layouts, read.Index.Enum!, FirstOf(read));
        var expected = Expectation.Of(read, view.Table, layouts.Lenient(info))?.Members.Select(member => member.Value).ToHashSet();
        if (
            expected is null
            || (first != 0 && info.NameOf(first) is null)
            || (view.Table.Entries is not null && read.Index is not { Stride: 1, Offset: 0 })
        )
            return null;
        if (Expectation.KeysOf(view.Table) is { } keys)
        {
            return Without(layouts.Of(info, IndexMode.Key), member =>
                !keys.Contains(Evaluation.Values.Number.Exactly(member.Value, info.Underlying).Bits)
                && (!expected.Contains(member.Value) || member.IsNothing)
            );
        }
        var rows = view.Table.Count;
        var plain = layouts.Of(
            info,
            new LayoutOptions(layouts.EndMarkers) { First = first == 0 ? null : first, Stride = (int)read.Index.Stride }
        );
        var layout = Without(plain, member => (member.Position + 1) * plain.Options.Stride > rows && !expected.Contains(member.Value));
        return layout.Rows == rows
            ? layout
            : Variants(layout, rows).FirstOrDefault(variant => variant.Rows == rows) ?? WithRoom(layout, rows);
    }

    private static decimal FirstOf(Read read) => -Math.Floor((decimal)read.Index.Offset / read.Index.Stride);

    /// <summary>Once the members after it are left out, a count marker is recognised by its name and need not be named.</summary>
    public static EnumLayout Without(EnumLayout layout, Predicate<EnumMember> needsNoRow)
    {
        var left = layout.Members.FindAll(needsNoRow).ConvertAll(member => member.Value);
        if (left.Count == 0)
            return layout;
        var all = layout.With(layout.Options with { Except = [.. left] });
        // Leaving out the last member must not make a real one the marker.
        if (all.AssumedMarker is { } assumed && assumed.Value != layout.AssumedMarker?.Value)
            return layout.With(all.Options with { Include = [assumed.Value] });
        return left.Select(marker => layout.With(layout.Options with { Except = [.. left.Where(value => value != marker)] }))
            .Take(2)
            .FirstOrDefault(fewer => fewer.Members.Count == all.Members.Count)
            ?? all;
    }

    private static IEnumerable<EnumLayout> Variants(EnumLayout layout, int rows)
    {
        if (layout.AssumedMarker is { } marker)
            yield return layout.With(layout.Options with { Include = [marker.Value] });
        if (layout.Enum.IsFlags && layout.Members.Count > 0 && layout.Rows > rows)
            yield return layout.With(layout.Options with { Last = layout.Members[^1].Value });
    }

    // One slot more is a guard row, and is held to. More than that is room to grow.
    private static EnumLayout WithRoom(EnumLayout layout, int rows) =>
        (rows - layout.Rows) switch
        {
            < 0 => layout,
            var spare when spare <= layout.Options.Stride => layout.With(layout.Options with { Spare = (int)spare }),
            _ => layout.With(layout.Options with { AllowSpare = true }),
        };
}
