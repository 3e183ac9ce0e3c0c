using TableCheck.Tool.Output;

namespace TableCheck.Tool.Editing;

/// <summary>Edits to several files, which are shown, written or taken back together.</summary>
internal sealed class ChangeSet
{
    private readonly Dictionary<EditableFile, List<TextEdit>> edits = [];

    public List<EditableFile> Files =>
        [.. edits.Keys.Where(file => edits[file].Count > 0).OrderBy(file => file.Path, StringComparer.Ordinal)];

    public void Add(EditableFile file, IEnumerable<TextEdit> more) => edits.Ensure(file).AddRange(more);

    /// <summary>Whether edits can be added beside those that the file has, in its encoding.</summary>
    public bool Accepts(EditableFile file, List<TextEdit> more) =>
        more.TrueForAll(edit => file.CanHold(edit.Text) && edits.GetValueOrDefault(file)?.Exists(edit.Overlaps) != true);

    public string TextOf(EditableFile file) => TextEdit.Apply(file.Text, edits[file]);

    public void Print(Terminal terminal, Func<string, string> nameOf) =>
        Files.ForEach(file => Diffs.Print(terminal, nameOf(file.Path), file.Text, TextOf(file)));

    /// <summary>
    /// Gives the files that could not be written, each with the reason. Projects go first, so that an interrupted run still compiles.
    /// </summary>
    public Dictionary<EditableFile, string> Save() => Failures(Files.OrderBy(Stage), file => file.Save(TextOf(file)));

    public Dictionary<EditableFile, string> Restore() => Failures(Files.OrderByDescending(Stage), file => file.Restore());

    private static int Stage(EditableFile file) =>
        Path.GetExtension(file.Path) switch
        {
            ".props" => 0,
            ".csproj" => 1,
            _ => 2,
        };

    private static Dictionary<EditableFile, string> Failures(IEnumerable<EditableFile> files, Func<EditableFile, string?> write) =>
        files
            .Select(file => (file, Why: write(file)))
            .Where(result => result.Why is not null)
            .ToDictionary(result => result.file, result => result.Why!);
}
