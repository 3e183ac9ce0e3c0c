using System.Text;

namespace TableCheck.Source;

/// <summary>
/// What the parser said about each file in the last check. Loading the parser costs more than all the rest of most checks.
/// <para>
/// An answer may depend on nothing but its question, its file's text and the options of the parser. The whole text is saved with it,
/// and it is given again only if that text, those options and this engine are all the same. So no answer can be out of date.
/// </para>
/// </summary>
/// <param name="path">The file that keeps them.</param>
/// <param name="options">All that the parser is told, as text.</param>
internal sealed class SavedAnswers(string path, string options)
{
    private readonly string version = $"{typeof(SavedAnswers).Module.ModuleVersionId} {options}";
    private readonly Dictionary<string, Answer> used = [];
    private bool hasNew;

    private Dictionary<string, Answer> Saved => field ??= Load();

    /// <summary>Null if there is none, or its file has changed or is no longer compiled.</summary>
    public (SourceFile File, int[] Numbers)? Find(string question, SourceFiles files) =>
        Saved.GetValueOrDefault(question) is { } answer && files.At(answer.Path) is { } file && file.Text == answer.Text
            ? (file, (used[question] = answer).Numbers)
            : null;

    public void Add(string question, SourceFile file, int[] numbers) =>
        (used[question], hasNew) = (new(file.Path, file.Text!, numbers), true);

    /// <summary>Keeps the answers of this check for the next. If that fails, the next only takes longer.</summary>
    public void Save()
    {
        try
        {
            if (hasNew)
                File.WriteAllBytes(path, Bytes());
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException) { }
    }

    // Half of a surrogate pair is saved as another character, so such a file is parsed each time.
    private byte[] Bytes()
    {
        var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, new UTF8Encoding(false, throwOnInvalidBytes: false));
        writer.Write(version);
        foreach (var file in used.GroupBy(pair => pair.Value.Path))
        {
            writer.Write(file.Key);
            writer.Write(file.First().Value.Text);
            writer.Write(file.Count());
            foreach (var (question, answer) in file)
            {
                writer.Write(question);
                writer.Write(answer.Numbers.Length);
                Array.ForEach(answer.Numbers, writer.Write);
            }
        }
        return stream.ToArray();
    }

    private Dictionary<string, Answer> Load()
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(File.Exists(path) ? File.ReadAllBytes(path) : []));
            return reader.BaseStream.Length > 0 && reader.ReadString() == version ? Read(reader) : [];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or FormatException)
        {
            return [];
        }
    }

    private static Dictionary<string, Answer> Read(BinaryReader reader)
    {
        Dictionary<string, Answer> answers = [];
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            var (file, text) = (reader.ReadString(), reader.ReadString());
            for (var count = reader.ReadInt32(); count > 0; count--)
            {
                var (question, numbers) = (reader.ReadString(), new List<int>());
                for (var length = reader.ReadInt32(); length > 0; length--)
                    numbers.Add(reader.ReadInt32());
                answers[question] = new(file, text, [.. numbers]);
            }
        }
        return answers;
    }

    private sealed record Answer(string Path, string Text, int[] Numbers);
}
