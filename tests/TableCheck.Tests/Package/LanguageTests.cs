using TableCheck.Reporting;

namespace TableCheck.Tests.Package;

/// <summary>Visual Basic and F#, built for real in Debug and Release.</summary>
[TestClass]
[TestCategory("Slow")]
public class LanguageTests
{
    [TestMethod]
    [DataRow(
        "App.vbproj",
        "Tables.vb",
        """
            Imports TableCheck
            Public Enum Plan
                Free
                Pro
                <EndMarker> Ending
                <<TBL007>>Late
            End Enum
            Public Module Tables
                ' Names = "not this one"
                <TableFor(GetType(Plan), Last:=Plan.Pro)> Public ReadOnly <<TBL001 'Pro'>>Names As String() = {"free"}
                <TableLength(3)> Private ReadOnly Zeros As Integer() = {7, 0, 0}
                <TableFor(GetType(Plan), Last:=Plan.Pro)>
                Public ReadOnly Property <<TBL004 'Free'>>Map As New Dictionary(Of Plan, Func(Of Integer)) From {{Plan.Pro, Function() 1}}
                <TableFor(GetType(Plan), Last:=Plan.Pro, Labels:=True)> Private ReadOnly Labelled As Integer() = {
                    1, ' Free
                    <<TBL006>>2 ' Team
                }
                Public Sub Check()
                    <<TBL008 one name>>StaticAssert.That(Names.Length = 2, "one name each")
                End Sub
            End Module
            """
    )]
    [DataRow(
        "App.fsproj",
        "Tables.fs",
        """
            module Tables
            open TableCheck
            type Plan = Free = 0 | Pro = 1
            [<TableFor(typeof<Plan>)>]
            let <<TBL001 'Pro'>>names = [| "free" |]
            [<TableLength(3)>]
            let private zeros = [| 7; 0; 0 |]
            [<TableFor(typeof<Plan>)>]
            let <<TBL004 'Free'>>map = dict [ Plan.Pro, 1 ]
            [<TableFor(typeof<Plan>, Labels = true)>]
            let labelled =
                [ 1 // Free
                  <<TBL006>>2 ] // Team
            type Prices() =
                [<TableFor(typeof<Plan>)>]
                static let <<TBL001>>cents = [| 1; 2; 3 |]
                static member Of(plan: Plan) = cents[int plan] + zeros[0]
            let check () =
                <<TBL008 one name>>StaticAssert.That((names.Length = 2), "one name each")
            """
    )]
    public void Attributes(string projectFile, string file, string marked) => Check(projectFile, file, marked);

    [TestMethod]
    [DataRow(
        "App.vbproj",
        "Reads.vb",
        """
            Public Enum Suit
                Club
                Diamond
                Heart
                Spade
            End Enum
            Public Module T
                ReadOnly <<TBL101>>Plain As Integer() = {1, 2, 3}, <<TBL101>>Passed As Integer() = {1, 2, 3}
                ReadOnly <<TBL101>>Captured As Integer() = {1, 2, 3}, <<TBL101 'T.C'>>Awaited As Integer() = {1, 2, 3}
                ReadOnly <<TBL101>>Yielded As Integer() = {1, 2, 3}, <<TBL101>>Paired As Integer() = {1, 2, 3, 4, 5, 6}, <<TBL101>>Selected As Integer() = {1, 2, 3}
                ReadOnly Quiet As Integer() = {1, 2, 3}
                ReadOnly <<TBL103>>Map As New Dictionary(Of Suit, Integer) From {{Suit.Club, 1}, {Suit.Diamond, 2}, {Suit.Heart, 3}}
                Function A(s As Suit) As Integer
                    Return If(s <> Suit.Club, Plain(s), 0) + Pick(Passed, s) + Paired(s * 2 + 1)
                End Function
                Private Function Pick(rows As Integer(), at As Integer) As Integer
                    Return rows(at)
                End Function
                Function B(s As Suit) As Func(Of Integer)
                    Return Function() Captured(s)
                End Function
                Async Function C(s As Suit) As Task(Of Integer)
                    Await Task.Yield()
                    Return Awaited(s)
                End Function
                Iterator Function D(s As Suit) As IEnumerable(Of Integer)
                    Yield 0
                    Yield Yielded(s)
                End Function
                Function E(s As Suit) As Integer
                    Select Case s
                        Case Suit.Club : Return 0
                        Case Else : Return Selected(s)
                    End Select
                End Function
                Function F(s As Suit) As Integer
                    Dim n As Integer
                    If Not Map.TryGetValue(s, n) Then Throw New ArgumentException()
                    Return n
                End Function
                Function G(s As Suit) As String
                    Dim <<TBL101>>names = {"c", "d", "h"}
                    Return names(s)
                End Function
                Async Function Q(s As Suit, flag As Boolean) As Task(Of Func(Of Integer))
                    If s = Suit.Spade OrElse flag Then Return Nothing
                    Await Task.Yield()
                    Dim n = Quiet(s)
                    Return Function() Quiet(s)
                End Function
                Function Q2(s As Suit) As Integer
                    Select Case s
                        Case Suit.Club To Suit.Heart : Return Quiet(s)
                    End Select
                    Return If(s < Quiet.Length, Quiet(s), 0)
                End Function
            End Module
            """
    )]
    [DataRow(
        "App.fsproj",
        "Reads.fs",
        """
            module T
            type Suit = Club = 0 | Diamond = 1 | Heart = 2 | Spade = 3
            let <<TBL101>>plain = [| 1; 2; 3 |]
            let <<TBL101>>passed = [| 1; 2; 4 |]
            let <<TBL101>>captured = [| 1; 2; 5 |]
            let <<TBL101>>awaited = [| 1; 2; 6 |]
            let <<TBL101>>yielded = [| 1; 2; 7 |]
            let <<TBL101>>matched = [| 1; 2; 8 |]
            let quiet = [| 1; 2; 9 |]
            let <<TBL103>>map = Map [ Suit.Club, 1; Suit.Diamond, 2; Suit.Heart, 3 ]
            let <<TBL103>>table = dict [ Suit.Club, 1; Suit.Diamond, 2; Suit.Heart, 3 ]
            let private pick (rows: int[]) at = rows[at]
            let a (s: Suit) = (if s <> Suit.Club then plain[int s] else 0) + pick passed (int s)
            let b (s: Suit) = System.Func<int>(fun () -> captured[int s])
            let c (s: Suit) = task { do! System.Threading.Tasks.Task.Yield()
                                     return awaited[int s] }
            let d (s: Suit) = seq { yield 0; yield yielded[int s] }
            let e (s: Suit) = match s with Suit.Club -> 0 | _ -> Array.get matched (int s)
            let f (s: Suit) = map[s] + table[s]
            let q (s: Suit) = match s with Suit.Spade -> 0 | _ -> quiet[int s]
            let q2 (s: Suit) = if s = Suit.Spade then Seq.empty else seq { yield 0; yield quiet[int s] }
            let q3 (s: Suit) = if int s < Array.length quiet then List.map (fun n -> n + quiet[int s]) [ 1 ] else []
            let q4 (s: Suit) = task { if s = Suit.Spade then return 0 else
                                      do! System.Threading.Tasks.Task.Yield()
                                      return quiet[int s] }
            let q5 (s: Suit) = async { if s = Suit.Spade then return 0 else
                                       do! Async.Sleep 1
                                       return quiet[int s] }
            let q6 (all: Suit list) = all |> List.filter (fun s -> s <> Suit.Spade) |> List.map (fun s -> quiet[int s])
            """
    )]
    public void Reads(string projectFile, string file, string marked) => Check(projectFile, file, marked);

    [TestMethod]
    [DataRow(
        "App.vbproj",
        "Mappings.vb",
        """
            Imports TableCheck
            Public Enum Suit
                Club
                Heart
                Spade
            End Enum
            <SameValuesAs(GetType(Suit), Subset:=True)>
            Public Enum Swapped
                <<TBL012 is 1>>Heart
                <<TBL012 is 0>>Club
            End Enum
            Public Module T
                <TableFor(GetType(Suit))>
                Function <<TBL004 'Spade'>>Rank(s As Suit) As Integer
                    Select Case s
                        Case Suit.Club : Return 1
                        Case Suit.Heart : Return 2
                        Case Else : Throw New ArgumentException()
                    End Select
                End Function
                <TableFor(GetType(Suit), Names:=True)>
                Function Name(s As Suit) As String
                    Return If(s = Suit.Club, "Club", If(s = Suit.Heart, "Heart", If(s = Suit.Spade, "Spade", Nothing)))
                End Function
                <TableFor(GetType(Suit))>
                Async Function <<TBL004 'Spade'>>Later(s As Suit) As Task(Of Integer)
                    Await Task.Yield()
                    Return Rank(s)
                End Function
                <TableFor(GetType(Suit))> ReadOnly <<TBL004 'Heart'>>Words As New Dictionary(Of String, Suit) From {{"c", Suit.Club}, {"s", Suit.Spade}}
                <TableFor(GetType(Suit), Unique:=True)> ReadOnly Codes As Integer() = {1, 2, <<TBL011>>1}
                Function Cast(s As Swapped) As Suit
                    <<TBL107 'Heart' into 'Club'>>Return CType(s, Suit)
                End Function
            End Module
            """
    )]
    [DataRow(
        "App.fsproj",
        "Mappings.fs",
        """
            module Mappings
            open TableCheck
            type Suit = Club = 0 | Heart = 1 | Spade = 2
            [<SameValuesAs(typeof<Suit>, Subset = true)>]
            type Swapped =
                | <<TBL012 is 1>>Heart = 0
                | <<TBL012 is 0>>Club = 1
            [<TableFor(typeof<Suit>)>]
            let <<TBL004 'Spade'>>rank (s: Suit) = match s with Suit.Club -> 1 | Suit.Heart -> 2 | _ -> failwithf "%A" s
            [<TableFor(typeof<Suit>)>]
            let print (prefix: string) (s: Suit) =
                match s with
                | Suit.Club | Suit.Heart | Suit.Spade -> printfn "%s" prefix
                | _ -> invalidArg "s" "no suit"
            [<TableFor(typeof<Suit>)>]
            let <<TBL004 'Club'>>red = function Suit.Heart -> true | Suit.Spade -> false | _ -> failwith "no suit"
            [<TableFor(typeof<Suit>)>]
            let <<TBL004 'Heart'>>words = Map [ "c", Suit.Club; "s", Suit.Spade ]
            [<TableFor(typeof<Suit>, Unique = true)>]
            let codes = [| 1; 2; <<TBL011>>1 |]
            let cast (s: Swapped) = <<TBL107 'Heart' into 'Club'>>enum<Suit> (int s)
            """
    )]
    public void Mappings(string projectFile, string file, string marked) => Check(projectFile, file, marked);

    private static void Check(string projectFile, string file, string marked)
    {
        var compile = file.HasSuffix(".fs") ? $"""<Compile Include="{file}" />""" : "";
        var app = new Project(projectFile, items: Project.Reference + compile).Write(file, Snippet.Unmarked(marked));
        foreach (var level in Compiled.Levels)
            Snippet.Compare(marked, app.Build("-c", level.ToString()).Entries.ConvertAll(AsDiagnostic), level.ToString());
    }

    internal static Diagnostic AsDiagnostic(LogEntry entry) =>
        new(
            new(RuleCatalog.All.Find(rule => entry.Kind.HasSuffix(rule.Code))!, entry.Message),
            true,
            new(entry.File, entry.Line, entry.Column)
        );
}
