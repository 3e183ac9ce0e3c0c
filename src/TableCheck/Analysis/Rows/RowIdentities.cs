using TableCheck.Analysis.Options;
using TableCheck.Diagnostics;
using TableCheck.Evaluation.Values;
using TableCheck.Tables;

namespace TableCheck.Analysis.Rows;

/// <summary>What a row says about which member it belongs to.</summary>
/// <param name="Members">The values of the members that it could mean, the likeliest first.</param>
/// <param name="Evidence">Completes "the row ...": "has the key 'Red'".</param>
/// <param name="WhyUnknown">Why it could not be read.</param>
internal sealed record Claim(List<decimal> Members, Func<string> Evidence, Unknown? WhyUnknown = null)
{
    /// <summary>The row has no comment at all.</summary>
    public bool IsUnlabelled { get; init; }
}

/// <summary>Reads each row's member from its key, its name or its label, whichever the evidence is.</summary>
internal sealed class RowIdentities(TableView view, EnumLayout layout, RowEvidence evidence, HoleOptions? holes = null)
{
    private LabelMatcher? labels;

    public EnumLayout Layout => layout;

    public int Rows => view.Table.Count;

    /// <summary>What the rows of one member say, for each kind of evidence. Empty for a hole, unless it has a label to show.</summary>
    public IEnumerable<Claim> ClaimsAt(int index)
    {
        var row = view.Table.RowAt(index);
        var content = view.Table.Changing ?? row.Content;
        var isHole =
            RowValues.IsEmpty(content, holes) || (row.IsBlank && !view.Table.IsBuffer && BlankRows.IsWrittenOut(view, row.Site) == false);
        if (evidence.Key is { } key && !isHole)
            yield return OfKey(Box.Open(key.Read(view.Queries.Tables.Reader, content)));
        if (evidence.Names && !isHole && (row as Entry)?.Key is not (Text or Choice))
            yield return OfName(content);
        if (evidence.Labels && (!isHole || holes is not { AllowNull: false }))
            yield return OfLabels(index);
        if (evidence.Mentions && content is Text text)
            yield return new((labels ??= new(layout.Enum)).Named(new(text.Value)) is [var only] ? [only] : [], () =>
                $"is {Phrases.Show(text)}"
            );
    }

    /// <summary>In a table that is too short, the members that no row claims; null if the rows do not show which.</summary>
    public List<EnumMember>? Missing()
    {
        var claimed = Claimed().ToHashSet();
        var missing = layout.Members.FindAll(member => !claimed.Contains(member.Value));
        return missing.Count > 0 && missing.Count * layout.Options.Stride <= layout.Rows - view.Table.Count + layout.Options.Stride - 1
            ? missing
            : null;
    }

    /// <summary>In a table that is too long, the first row whose member is gone or has a row already.</summary>
    public int? Surplus()
    {
        var unclaimed = layout.Members.Select(member => (decimal?)member.Value).ToHashSet();
        var surplus = Claimed()
            .Select((member, slot) => unclaimed.Remove(member) ? -1 : slot * layout.Options.Stride)
            .Where(row => row >= 0)
            .ToList();
        return unclaimed.Count == 0 && surplus.Count * layout.Options.Stride == view.Table.Count - layout.Rows ? surplus[0] : null;
    }

    /// <summary>Each slot's member. A label that names several means the first that no earlier row has taken.</summary>
    public IEnumerable<decimal?> Claimed()
    {
        HashSet<decimal> taken = [];
        for (long index = 0; index < Math.Min(view.Table.Count, Limits.Rows); index += layout.Options.Stride)
        {
            var members = ClaimsAt((int)index).SelectMany(claim => claim.Members).ToList();
            yield return members.Where(taken.Add).Select(member => (decimal?)member).FirstOrDefault();
        }
    }

    private Claim OfKey(Value key) =>
        key switch
        {
            Number number => new([number.As(layout.Enum.Underlying)], () => $"has the key {Phrases.Show(key, layout.Enum)}"),
            Null => new([], () => "has no key"),
            _ => new([], () => "", key.WhyUnknown ?? new("a key that is not a constant")),
        };

    private Claim OfName(Value name)
    {
        var names = Choice.OptionsOf(name);
        decimal? ValueOf(Value option) => option is Text text ? layout.Enum.ValueOf(text.Value) : null;
        return ValueOf(names[0]) is { } only && Array.TrueForAll(names, option => ValueOf(option) == only)
            ? new([only], () => $"is {Phrases.Show(names[0])}")
            : new([], () => $"is {Phrases.Show(name)}", name is Text ? null : name.WhyUnknown ?? new("a row that is not a constant"));
    }

    private Claim OfLabels(int index)
    {
        labels ??= new(layout.Enum);
        var rows = Enumerable.Range(index, Math.Min(layout.Options.Stride, view.Table.Count - index)).Select(view.Written).ToList();
        if (rows.Contains(null))
            return new([], () => "", new("rows that are added outside its initialiser, and so have no label"));
        var comments = rows.SelectMany(row => row!.Labels).ToList();
        if (comments.Count == 0)
            return new([], () => "has no label") { IsUnlabelled = true };
        return new([.. comments.SelectMany(labels.Named)], () =>
            $"is labelled \"{Phrases.Code(comments[0].Text.Trim('/', '*', '\'', '(', ')', ' '))}\""
        );
    }
}
