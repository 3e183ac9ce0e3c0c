namespace TableCheck.Metadata;

/// <summary>The references read so far, for the projects of one build or the assemblies of one tool run.</summary>
internal sealed class ReferenceCache
{
    private readonly Dictionary<string, ReferenceCatalog> catalogs = [];

    public ReferenceCatalog Read(string path)
    {
        // A build can write the same file twice.
        var file = new FileInfo(path);
        var key = $"{path}|{(file.Exists ? file.Length : 0)}|{file.LastWriteTimeUtc.Ticks}";
        lock (catalogs)
            return catalogs.GetValueOrDefault(key) ?? (catalogs[key] = new(path));
    }
}
