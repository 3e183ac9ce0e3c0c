using TableCheck.Metadata;

namespace TableCheck.Tables;

/// <summary>The layouts of one assembly's enums. Those without options are shared, since many tables follow the same enum.</summary>
internal sealed class EnumLayouts(NamePatterns endMarkers)
{
    private readonly Dictionary<EnumInfo, List<EnumLayout>> plain = [];
    private readonly Dictionary<EnumInfo, EnumLayout> lenient = [];

    public NamePatterns EndMarkers => endMarkers;

    public EnumLayout Of(EnumInfo info, IndexMode mode = IndexMode.Value) => Of(info, new LayoutOptions(endMarkers) { Mode = mode });

    public EnumLayout Of(EnumInfo info, LayoutOptions options)
    {
        if (!options.IsPlain)
            return new(info, options);
        var known = plain.Ensure(info);
        if (known.Find(layout => layout.Options.Mode == options.Mode) is not { } found)
            known.Add(found = new(info, options));
        return found;
    }

    /// <summary>The members that surely need a row: whatever at the end looks like a marker does not.</summary>
    public EnumLayout Lenient(EnumInfo info) => lenient.GetValueOrDefault(info) ?? (lenient[info] = WithoutMarkers(info));

    private EnumLayout WithoutMarkers(EnumInfo info)
    {
        var strict = Of(info, IndexMode.Ordinal);
        var kept = strict.All.FindLastIndex(member => !member.Fields.TrueForAll(LooksLikeMarker)) + 1;
        if (kept == strict.All.Count)
            return strict;
        var markers = new decimal[strict.All.Count - kept + (strict.AssumedMarker is null ? 0 : 1)];
        for (var i = 0; i < markers.Length; i++)
            markers[i] = (kept + i < strict.All.Count ? strict.All[kept + i] : strict.AssumedMarker!).Value;
        return strict.With(strict.Options with { Except = markers });
    }

    private bool LooksLikeMarker(EnumField field) =>
        Words.SuggestEnd(field.Name) || Words.SuggestNothing(field.Name) || endMarkers.Match(field.Name);
}
