using TableCheck.Metadata;

namespace TableCheck.Tables;

/// <summary>The layouts of one assembly's enums. Those without options are shared, since many tables follow the same enum.</summary>
internal sealed class EnumLayouts(NamePatterns endMarkers)
{
    private readonly Dictionary<EnumInfo, List<EnumLayout>> plain = [];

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
}
