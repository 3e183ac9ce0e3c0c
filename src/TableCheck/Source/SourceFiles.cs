using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.Source;

/// <summary>The files of an assembly under their real paths: those that the build names, and those that the PDB adds.</summary>
internal sealed class SourceFiles
{
    private static readonly char[] Separators = ['/', '\\'];
    private readonly List<SourceFile> files = [];
    private readonly Dictionary<int, SourceFile> documents = [];
    private Dictionary<string, List<SourceFile>>? byTypeName;
    private ILookup<string, SourceFile>? byPath;

    public SourceFiles(AssemblyImage image, Symbols? symbols, SourceOptions options)
    {
        Dictionary<string, List<SourceFile>> compiled = [];
        foreach (var path in options.Files?.Invoke().Distinct() ?? [])
        {
            files.Add(new(path, () => SourceFile.Bytes(path), options.CodePage));
            compiled.Ensure(Path.GetFileName(path)).Add(files[^1]);
        }
        var isListed = files.Count > 0;
        if (files.TrueForAll(file => file.IsCSharp))
            files.ForEach(file => file.IsCompiledAsCSharp = true);
        if (symbols is null)
            return;

        var roots = Roots(image.Path, options.Root);
        foreach (var document in symbols.Documents)
        {
            var name = symbols.NameOf(document);
            var namesakes = compiled.GetValueOrDefault(name.Split(Separators)[^1]);
            var file = namesakes?.OrderByDescending(other => CommonEnd(other.Path, name)).First();
            // A generator's output is embedded, and may only share its name with a file of the project.
            var isEmbedded = symbols.IsEmbedded(document);
            if (file is not null && (file.Path == name || !isEmbedded || Unchanged(file.Path) is not null))
            {
                documents[MetadataTokens.GetRowNumber(document)] = file;
                continue;
            }
            var path = RealPath(name, roots) is var real && (!isEmbedded || real == name || Unchanged(real) is not null) ? real : name;
            files.Add(
                documents[MetadataTokens.GetRowNumber(document)] = new(
                    path,
                    () => symbols.Embedded(document) ?? Unchanged(path),
                    options.CodePage
                )
            );

            files[^1].IsCompiledAsCSharp = path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase) && (isEmbedded || !isListed);

            byte[]? Unchanged(string candidate) =>
                SourceFile.Bytes(candidate) is { } bytes && symbols.Matches(document, bytes) ? bytes : null;
        }
    }

    public SourceFile? this[DocumentHandle document] =>
        documents.TryGetValue(MetadataTokens.GetRowNumber(document), out var file) ? file : null;

    public List<SourceFile> All => files;

    /// <summary>The C# files that can be read. A Razor page is there as the code that is generated from it.</summary>
    public List<SourceFile> InCSharp => field ??= files.FindAll(file => file is { IsCompiledAsCSharp: true, Text: not null });

    public SourceFile? At(string path) => (byPath ??= files.ToLookup(file => file.Path))[path].FirstOrDefault();

    /// <summary>The files that may declare a type, the likeliest first, found without parsing any.</summary>
    public IEnumerable<SourceFile> Declaring(string typeName, string memberName)
    {
        var likely = (byTypeName ??= IndexTypeNames()).GetValueOrDefault(typeName) ?? [];
        foreach (var file in likely.Where(file => likely.Count == 1 || Mentions(file, memberName)))
            yield return file;
        foreach (var file in files.Where(file => !likely.Contains(file) && Mentions(file, memberName) && Mentions(file, typeName)))
            yield return file;
    }

    private static bool Mentions(SourceFile file, string name) =>
        file.Text is { } text && (text.HasPart(name) || text.HasPart("\\u") || name.StartsWith('.') || !file.IsCSharp);

    private static int CommonEnd(string left, string right)
    {
        var leftParts = left.Split(Separators);
        var rightParts = right.Split(Separators);
        var count = 0;
        while (count < Math.Min(leftParts.Length, rightParts.Length) && leftParts[^(count + 1)] == rightParts[^(count + 1)])
            count++;
        return count;
    }

    private static List<string> Roots(string assembly, string? root)
    {
        List<string> roots = root is null ? [] : [root];
        for (var folder = Path.GetDirectoryName(Path.GetFullPath(assembly)); folder is not null; folder = Path.GetDirectoryName(folder))
            roots.Add(folder);
        return roots;
    }

    // A path map, or a build on another machine, changes the start of a path. The longest end of it that exists is the file.
    private static string RealPath(string name, List<string> roots)
    {
        // Looking for a network path that a PDB names would contact its host.
        var isRemote = name.Length > 1 && Separators.Contains(name[0]) && Separators.Contains(name[1]);
        if (name.IndexOfAny(['\0', '|', '<', '>', '"']) >= 0)
            return name;
        if (!isRemote && File.Exists(name))
            return Path.GetFullPath(name);
        var parts = name.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        return Enumerable
            .Range(1, Math.Max(0, parts.Length - 1))
            .Select(skipped => string.Join(Path.DirectorySeparatorChar.ToString(), parts.Skip(skipped)))
            .SelectMany(end => roots.Select(root => Path.Combine(root, end)))
            .FirstOrDefault(File.Exists)
            ?? (isRemote ? parts.LastOrDefault() ?? "" : name);
    }

    // The word after each keyword that starts a type, in any of the three languages.
    private Dictionary<string, List<SourceFile>> IndexTypeNames()
    {
        Dictionary<string, List<SourceFile>> index = new(StringComparer.OrdinalIgnoreCase);
        foreach (var file in files)
        {
            var (text, followsKeyword) = (file.Text ?? "", false);
            for (int start = 0, at = 0; at <= text.Length; at++)
            {
                if (at < text.Length && (char.IsLetterOrDigit(text[at]) || text[at] == '_'))
                    continue;
                if (at > start)
                {
                    var word = text.AsSpan(start, at - start);
                    if (followsKeyword && index.Ensure(word.ToString()) is var list && list.LastOrDefault() != file)
                        list.Add(file);
                    followsKeyword =
                        word
                            is "class"
                                or "struct"
                                or "record"
                                or "enum"
                                or "interface"
                                or "Class"
                                or "Structure"
                                or "Module"
                                or "Enum"
                                or "type"
                                or "module";
                }
                start = at + 1;
            }
        }
        return index;
    }
}
