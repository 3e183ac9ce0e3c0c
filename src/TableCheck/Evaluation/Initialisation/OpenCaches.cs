using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Initialisation;

/// <summary>A field that a getter fills on first use, and where it is kept while that getter runs.</summary>
internal sealed record OpenCache(FieldDef Field, Value? Owner, Address Place);

/// <summary>The caches whose getters are running, the innermost last. <see cref="LazyCaches"/> opens and closes them.</summary>
internal sealed class OpenCaches
{
    public List<OpenCache> All { get; } = [];

    /// <summary>Null for any other field.</summary>
    public Address? Find(FieldRef field, Value? owner)
    {
        for (var i = 0; i < All.Count; i++)
        {
            if (All[i].Field == field.Definition && All[i].Owner == owner)
                return All[i].Place;
        }
        return null;
    }
}
