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
        List<decimal> markers = [];
        for (var i = strict.All.Count - 1; i >= 0 && strict.All[i].Fields.TrueForAll(LooksLikeMarker); i--)
            markers.Add(strict.All[i].Value);
        if (markers.Count == 0)
            return strict;
        if (strict.AssumedMarker is { } assumed)
            markers.Add(assumed.Value);
        return strict.With(strict.Options with { Except = [.. markers] });
    }

    private bool LooksLikeMarker(EnumField field) => Words.SuggestEnd(field.Name) || Words.SuggestNothing(field.Name) || endMarkers.Match(field.Name);
}
