using System.IO.Compression;
using System.Reflection.Metadata;
using System.Security.Cryptography;
using TableCheck.Metadata;

namespace TableCheck.Source;

/// <summary>A statement's extent, as the PDB gives it: after any <c>#line</c>.</summary>
internal sealed record Statement(DocumentHandle Document, int Line, int Column, int EndLine, int EndColumn);

/// <summary>An assembly's portable PDB, embedded or beside it.</summary>
internal sealed class Symbols : IDisposable
{
    private static readonly Guid EmbeddedSource = new("0E8A571B-6926-466E-B4AD-8AB04611F5FE");
    private static readonly Guid CompilationOptions = new("B5FEEC05-8CD0-4A83-96DA-466284BB4BD8");
    private readonly MetadataReaderProvider provider;
    private readonly MetadataReader reader;
    private readonly Dictionary<MethodDef, SequencePoints> points = [];

    private Symbols(MetadataReaderProvider provider) => (this.provider, reader) = (provider, provider.GetMetadataReader());

    public DocumentHandleCollection Documents => reader.Documents;

    /// <summary>Null if there is none that matches the assembly, or it is in the Windows format.</summary>
    public static Symbols? Open(AssemblyImage image, string? path)
    {
        try
        {
            return image.PE.TryOpenAssociatedPortablePdb(
                image.Path,
                beside => Contents(path is not null && File.Exists(path) ? path : beside),
                out var provider,
                out _
            )
                ? new(provider!)
                : null;
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception) || exception is ArgumentException or InvalidDataException)
        {
            return null;
        }

        static MemoryStream? Contents(string file) => File.Exists(file) ? new(File.ReadAllBytes(file)) : null;
    }

    public void Dispose() => provider.Dispose();

    public string NameOf(DocumentHandle document) => reader.GetString(reader.GetDocument(document).Name);

    /// <summary>
    /// Whether these are the bytes that were compiled. True if the PDB does not say; false if it says so in a way that is not known.
    /// </summary>
    public bool Matches(DocumentHandle handle, byte[] content)
    {
        var document = reader.GetDocument(handle);
        if (document.Hash.IsNil)
            return true;
        if (AlgorithmOf(reader.GetGuid(document.HashAlgorithm)) is not { } algorithm)
            return false;
        using var hash = IncrementalHash.CreateHash(algorithm);
        hash.AppendData(content);
        return hash.GetHashAndReset().AsSpan().SequenceEqual(reader.GetBlobBytes(document.Hash));
    }

    public bool IsEmbedded(DocumentHandle document) => Find(document, EmbeddedSource) is not null;

    /// <summary>The source that the PDB itself holds, as it does for all that a generator wrote.</summary>
    public byte[]? Embedded(DocumentHandle document)
    {
        if (Find(document, EmbeddedSource) is not { } blob)
            return null;
        var size = blob.ReadInt32();
        var stored = blob.ReadBytes(blob.RemainingBytes);
        if (size <= 0 || size > Limits.SourceBytes)
            return size == 0 ? stored : null;
        using var inflated = new BinaryReader(new DeflateStream(new MemoryStream(stored), CompressionMode.Decompress));
        return inflated.ReadBytes(size);
    }

    /// <summary>One of the compiler's options, which are stored as pairs of null-terminated strings.</summary>
    public string? Option(string name)
    {
        var pairs = Find(EntityHandle.ModuleDefinition, CompilationOptions) is { } blob ? blob.ReadUTF8(blob.Length).Split('\0') : [];
        return Enumerable
            .Range(0, pairs.Length / 2)
            .Where(pair => pairs[2 * pair] == name)
            .Select(pair => pairs[(2 * pair) + 1])
            .FirstOrDefault();
    }

    /// <summary>The statement that an IL offset belongs to. Code that the compiler added counts as part of the one before it.</summary>
    public Statement? StatementAt(MethodDef method, int offset)
    {
        var own = PointsOf(method);
        return own.Statements.ElementAtOrDefault(Math.Max(0, own.Offsets.CountBefore(start => start > offset) - 1));
    }

    /// <summary>Whether the compiler has marked an IL offset as belonging to no statement.</summary>
    public bool IsHidden(MethodDef method, int offset)
    {
        var own = PointsOf(method);
        return Latest(own.HiddenOffsets) > Latest(own.Offsets);

        int Latest(List<int> starts) => starts.CountBefore(start => start > offset) is > 0 and var count ? starts[count - 1] : -1;
    }

    public List<Statement> StatementsOf(MethodDef method) => PointsOf(method).Statements;

    private SequencePoints PointsOf(MethodDef method)
    {
        if (points.TryGetValue(method, out var known))
            return known;
        var own = points[method] = new([], [], []);
        foreach (var point in reader.GetMethodDebugInformation(method.Handle).GetSequencePoints())
        {
            (point.IsHidden ? own.HiddenOffsets : own.Offsets).Add(point.Offset);
            if (!point.IsHidden)
                own.Statements.Add(new(point.Document, point.StartLine, point.StartColumn, point.EndLine, point.EndColumn));
        }
        return own;
    }

    // The compiler chose the algorithm, and it only tells an edited file from the compiled one.
    private static HashAlgorithmName? AlgorithmOf(Guid id) =>
        id.ToString() switch
        {
            "406ea660-64cf-4c82-b6f0-42d48172a799" => new("MD5"),
            "ff1816ec-aa5e-4d10-87f7-6f4963833460" => new("SHA1"),
            "8829d00f-11b8-4213-878b-770e8597ac16" => HashAlgorithmName.SHA256,
            "d99cfeb1-8c43-444a-8a6c-b61269d2a0bf" => HashAlgorithmName.SHA384,
            "ef2d1afc-6550-46d6-b14b-d70afe9a5566" => HashAlgorithmName.SHA512,
            _ => null,
        };

    private BlobReader? Find(EntityHandle parent, Guid kind)
    {
        foreach (var handle in reader.GetCustomDebugInformation(parent))
        {
            if (reader.GetCustomDebugInformation(handle) is var information && reader.GetGuid(information.Kind) == kind)
                return reader.GetBlobReader(information.Value);
        }
        return null;
    }

    private sealed record SequencePoints(List<int> Offsets, List<Statement> Statements, List<int> HiddenOffsets);
}
