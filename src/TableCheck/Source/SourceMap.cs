using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Source.CSharp;

namespace TableCheck.Source;

/// <summary>A call or an index as it was written.</summary>
internal sealed record Expression(SourceLocation Location, string? FirstArgument = null);

/// <summary>
/// Answers questions about the source: where a thing is, and what IL cannot tell. It touches no file,
/// and loads no parser, until the first question. An answer is null if the source cannot be found.
/// </summary>
internal sealed class SourceMap(AssemblyCode code, SourceOptions options) : IDisposable
{
    private readonly Dictionary<Member, Declaration?> declarations = [];
    private readonly Dictionary<CodePoint, Declaration?> locals = [];
    private readonly Dictionary<SourceFile, PlainFile> plainFiles = [];
    private readonly Dictionary<Member, List<WrittenRow>?> rows = [];

    private Symbols? symbols;
    private SourceFiles? files;
    private CSharpSource? csharp;
    private bool? hasOtherLanguages;

    public SourceFiles Files => files ??= new(code.Image, symbols = Symbols.Open(code.Image, options.PdbPath), options);

    public AssemblyImage Image => code.Image;

    /// <summary>Some of its files are Visual Basic or F#.</summary>
    public bool HasOtherLanguages => hasOtherLanguages ??= Files.All.Exists(file => !file.IsCSharp);

    public Silencing Silencing => field ??= new(this, options);

    /// <summary>Null if Roslyn cannot be loaded. No other code may touch one of its types before this has been asked.</summary>
    public CSharpSource? CSharp
    {
        get
        {
            if (csharp is not null || RoslynProblem is not null)
                return csharp;
            RoslynProblem = options.LoadRoslyn?.Invoke();
            return csharp = RoslynProblem is null ? Surviving(OpenCSharp) : null;
        }
    }

    /// <summary>Why Roslyn could not be loaded, or has failed on some code.</summary>
    public string? RoslynProblem { get; private set; }

    // Without a build to say how files are parsed, nothing is saved.
    private SavedAnswers? Saved { get; } =
        options is { SavedAnswers: { } path, Defines: { } defines }
            ? new(path, $"{options.Compiler} {options.LanguageVersion} {defines}")
            : null;

    /// <summary>Does work with a Roslyn that may be older or newer than any that was tried. Null if that fails.</summary>
    public T? Surviving<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or OutOfMemoryException))
        {
            RoslynProblem ??= $"Binding it failed with {exception.GetType().Name}: {exception.Message}";
            return null;
        }
    }

    /// <summary>The name of a member. Without its source, its first statement, or the Razor file that it was generated from.</summary>
    public SourceLocation? LocationOf(Member member)
    {
        if (Find(member) is { } declaration)
            return declaration.Name;
        var method = member as MethodDef ?? (member as PropertyDef)?.Getter;
        return (method is { HasBody: true } ? LocationOf(new CodePoint(method, 0)) : null) ?? PageOf(member.Owner.Written);
    }

    public void Dispose()
    {
        Saved?.Save();
        csharp?.Dispose();
        symbols?.Dispose();
    }

    /// <summary>The rows that a member's initialiser spells out; null if it spells out none.</summary>
    public List<WrittenRow>? RowsOf(Member member)
    {
        if (rows.TryGetValue(member, out var known))
            return known;
        var question = $"rows of {member.Owner.Sig.Name} {member.Name}";
        if (Saved?.Find(question, Files) is var (file, numbers))
            return rows[member] = SavedRows.From(file, numbers, () => Find(member)!.Rows!);
        if (Find(member) is { Rows: { } parsed, FileOfRows: { } own })
            Saved?.Add(question, own, SavedRows.Numbers(parsed));
        return rows[member] = Find(member)?.Rows;
    }

    public Declaration? Find(Member member)
    {
        if (declarations.TryGetValue(member, out var known))
            return known;
        var candidates = FilesOf(member.Owner.Written, member.WrittenName);
        if (candidates.FirstOrDefault() is { IsCSharp: true })
            return declarations[member] = Surviving(() => CSharp?.Declarations.Of(member));
        return declarations[member] = candidates.Select(file => Plain(file).Find(member)).FirstOrDefault(found => found is not null);
    }

    /// <summary>The variable that a collection is made for at an instruction, or else the expression that makes it.</summary>
    public Declaration? LocalAt(CodePoint creation)
    {
        if (locals.TryGetValue(creation, out var known))
            return known;
        var statement = StatementOf(creation);
        var file = statement is null ? null : Files[statement.Document];
        return locals[creation] =
            IsCSharp(creation, statement) ? CSharp?.LocalAt(creation.Method, statement)
            : file?.Text is null ? null
            : Plain(file).LocalAt(statement!.Line);
    }

    public IEnumerable<SourceFile> FilesOf(TypeDef type, string memberName) =>
        Files
            .Declaring(type.Sig.ShortName, WordFor(memberName))
            .Where(file =>
                CompilerNames.FileOf(type.Sig.Name.Before('+').AfterLast('.')) is not { } owner
                || Words(Path.GetFileNameWithoutExtension(file.Path)) == Words(owner)
            );

    /// <summary>Null unless it is a Visual Basic or F# file that can be read.</summary>
    public PlainFile? PlainFileAt(string path) => Files.At(path) is { IsCSharp: false, Text: not null } file ? Plain(file) : null;

    /// <summary>The lines of the statement that an instruction was compiled from; null if the compiler does not say.</summary>
    public string? TextOfStatementAt(CodePoint point) =>
        StatementOf(point) is { } statement && !symbols!.IsHidden(point.Method, code.OffsetOf(point.Method, point.At))
            ? Files[statement.Document]?.Lines(statement.Line, statement.EndLine)
            : null;

    /// <summary>The lines from the first statement of some methods to the last.</summary>
    public string TextOf(IEnumerable<MethodDef> methods)
    {
        var byFile = methods
            .Where(method => StatementOf(new(method, 0)) is not null)
            .SelectMany(method => symbols!.StatementsOf(method))
            .GroupBy(statement => Files[statement.Document]);
        return string.Concat(
            byFile.Select(own => own.Key?.Lines(own.Min(statement => statement.Line), own.Max(statement => statement.EndLine)))
        );
    }

    /// <summary>The start of the statement that an instruction is part of.</summary>
    public SourceLocation? LocationOf(CodePoint point) =>
        StatementOf(point) is { } statement && Files[statement.Document] is { } file
            ? new(file.Path, statement.Line, statement.Column)
            : null;

    /// <summary>The call of a method, or the read of a row, that an instruction was compiled from.</summary>
    public Expression? ExpressionAt(CodePoint point, ExpressionKind kind)
    {
        var statement = StatementOf(point);
        var found = IsCSharp(point, statement)
            ? CSharp?.ExpressionAt(point.Method, statement, kind, kind.OrdinalOf(point, StatementOf))
            : null;
        return found ?? ((LocationOf(point) ?? Find(point.Method)?.Name) is { } location ? new(location) : null);
    }

    /// <summary>The cast of a value to a type, which is written somewhere from where the value is made to where it is used.</summary>
    /// <param name="made">The instruction that makes the value.</param>
    /// <param name="used">The one that uses it.</param>
    /// <param name="target">The type.</param>
    /// <param name="taken">The places of other casts.</param>
    public SourceLocation? CastAt(CodePoint made, CodePoint used, TypeSig target, HashSet<SourceLocation> taken)
    {
        var first = made.Method == used.Method ? Math.Min(made.At, used.At) : used.At;
        // Visual Basic returns from the line that ends the method.
        var last = code.Of(used.Method)[used.At].Op == ILOpCode.Ret ? used with { At = used.At - 1 } : used;
        var statements = Enumerable
            .Range(0, used.At - first + 1)
            .Select(back => StatementOf(used with { At = used.At - back }))
            .Distinct()
            .ToList();
        return (IsCSharp(used, statements[0]) ? CSharp?.CastAt(used.Method, statements, target, NameOfValue(made), taken) : null)
            ?? LocationOf(last)
            ?? Find(used.Method)?.Name;
    }

    /// <summary>How the array of a table was made at an instruction.</summary>
    public ArrayCreation? CreationAt(CodePoint point, Member table)
    {
        var statement = StatementOf(point);
        if (IsCSharp(point, statement))
            return CreationInCSharp(point.Method.IsConstructor && statement is null ? table : point.Method, statement);
        var start = LocationOf(point) ?? Find(table)?.Name;
        var file = statement is null
            ? FilesOf(table.Owner.Written, table.WrittenName).FirstOrDefault(other => other.Path == start?.File)
            : Files[statement.Document];
        return file?.Text is null || start is null ? null : Plain(file).CreationAt(start.Line);
    }

    private CSharpSource OpenCSharp()
    {
        _ = Files;
        return new(
            this,
            code,
            options.Defines ?? symbols?.Option("define"),
            options.LanguageVersion ?? symbols?.Option("language-version")
        );
    }

    // Razor names a class after its file, and after the folders that lead to that: "Views_Home_Index", or "App.Shared.Badge".
    private SourceLocation? PageOf(TypeDef type)
    {
        var name = Words(type.Sig.Name.Before('+').Before('`'));
        var namesakes = (options.Pages?.Invoke() ?? [])
            .Select(page => (Path: page, Parts: PartsInCommon(page)))
            .Where(page => page.Parts > 0);
        return namesakes.OrderByDescending(page => page.Parts).Select(page => new SourceLocation(page.Path)).FirstOrDefault();

        int PartsInCommon(string page)
        {
            var parts = Path.ChangeExtension(page, null).Split(Path.DirectorySeparatorChar);
            return Enumerable
                .Range(1, parts.Length)
                .TakeWhile(count => name.HasSuffix(Words(string.Concat(parts.Skip(parts.Length - count)))))
                .Count();
        }
    }

    private ArrayCreation? CreationInCSharp(Member member, Statement? statement)
    {
        var question = statement is null
            ? null
            : $"array at {Files[statement.Document]?.Path} {statement.Line} {statement.Column} {statement.EndLine} {statement.EndColumn}";
        if (question is not null && Saved?.Find(question, Files) is (_, [var hasRows, var hasBareArray]))
            return new(hasRows == 1, hasBareArray == 1, () => CSharp?.CreationAt(member, statement)?.Sizes() ?? []);
        var creation = CSharp?.CreationAt(member, statement);
        if (question is not null && creation is { File: { } file })
            Saved?.Add(question, file, [creation.HasRows ? 1 : 0, creation.HasBareArray ? 1 : 0]);
        return creation;
    }

    // A word that the declaration of a member has. A dot stands for none.
    private static string WordFor(string memberName) =>
        memberName.AfterLast('.') switch
        {
            "ctor" or "cctor" or "Finalize" or "Item" or "get_Item" or "set_Item" => ".",
            var name when name.HasPrefix("op_") => "operator",
            var name when name.Before('_') is "get" or "set" or "add" or "remove" => name[(name.IndexOf('_') + 1)..],
            var name => name,
        };

    private static string Words(string name) => new([.. name.Where(char.IsLetterOrDigit)]);

    // What the source calls the argument, field or getter that an instruction loads.
    private string? NameOfValue(CodePoint point) =>
        code.Of(point.Method) is var body && body[point.At] is var load && load.UsesField
            ? CompilerNames.Origin(body.FieldAt(point.At).Name) ?? body.FieldAt(point.At).Name
        : load.IsCall ? body.MethodAt(point.At).Name.Replace("get_", "")
        : load.Op == ILOpCode.Ldarg ? point.Method.ParameterName(load.Operand)
        : null;

    private Statement? StatementOf(CodePoint point)
    {
        _ = Files;
        try
        {
            return symbols?.StatementAt(point.Method, code.OffsetOf(point.Method, point.At));
        }
        catch (BadImageFormatException)
        {
            return null;
        }
    }

    private bool IsCSharp(CodePoint point, Statement? statement)
    {
        if (statement is null)
            return FirstFileOfType() is { IsCSharp: true };
        return Files[statement.Document] is { IsCSharp: true } file && (file.Text is not null || FirstFileOfType() is not null);

        SourceFile? FirstFileOfType() => FilesOf(point.Method.Owner.Written, ".ctor").FirstOrDefault();
    }

    private PlainFile Plain(SourceFile file) => plainFiles.GetValueOrDefault(file) ?? (plainFiles[file] = new(file));
}
