"""The known headings of each field. If a file has two of them, the one listed first wins.

Case, accents, spaces and punctuation do not matter.
"""

HEADINGS = {
    "given": (
        "first name, given name, given names, first names, forename, forenames, first, given, "
        "fname, christian name, preferred/first name, student first middle, "
        "vorname, vornamen, prénom, prénoms, voornaam, roepnaam, nombre, "
        "nombres, nome, primeiro nome, nome próprio, förnamn, fornavn, etunimi, imię, imiona, "
        "křestní jméno, jméno, krstné meno, meno, keresztnév, utónév, prenume, ime, vardas, vārds, "
        "eesnimi, ad, adı, isim, имя, ім'я, име, όνομα, שם פרטי, الاسم الأول, 名, 名字, 이름, "
        "tên, nama depan, ชื่อ"
    ),
    "family": (
        "last name, family name, surname, surnames, last, family, lname, nachname, familienname, "
        "primer apellido, apellido paterno, "
        "zuname, nom de famille, achternaam, familienaam, apellidos, apellido, cognoms, cognome, "
        "sobrenome, apelido, último nome, efternamn, efternavn, etternavn, sukunimi, nazwisko, "
        "příjmení, priezvisko, vezetéknév, családnév, nume de familie, prezime, priimek, pavardė, "
        "uzvārds, perekonnanimi, soyad, soyadı, soyisim, фамилия, прізвище, презиме, επώνυμο, "
        "επίθετο, שם משפחה, اسم العائلة, الاسم الأخير, 姓, 姓氏, 성, họ, nama belakang, นามสกุล"
    ),
    "name": (
        "student name, full name, student, name, sortable name, display name, name of student, "
        "first name last name, first name surname, vorname nachname, prénom nom, "
        "last name first name, vollständiger name, nom complet, nom et prénom, nom prénom, nom, "
        "étudiant, nombre completo, apellidos y nombre, nombre y apellidos, alumno, estudiante, "
        "nome completo, aluno, cognome e nome, nome e cognome, naam, namn, navn, nimi, "
        "imię i nazwisko, jméno a příjmení, név, nume, ad soyad, adı soyadı, фио, піб, "
        "ονοματεπώνυμο, שם מלא, الاسم, الاسم الكامل, 姓名, 氏名, 名前, 성명, họ và tên, họ tên, "
        "nama, nama lengkap"
    ),
    "email": (
        "email, email address, mail, student email, email ID, mail address, e-mail-adresse, "
        "email addr, correo institucional, "
        "mailadresse, adresse de courriel, adresse courriel, courriel, adresse e-mail, "
        "adresse mail, adresse électronique, mél, e-mailadres, dirección de correo, "
        "dirección de correo electrónico, correo electrónico, correo, adreça electrònica, "
        "indirizzo email, posta elettronica, endereço de email, e-postadress, e-postadresse, "
        "e-post, sähköposti, sähköpostiosoite, adres e-mail, e-mailová adresa, e-mail cím, "
        "adresă de email, e-pošta, el. paštas, e-pasts, e-posta, e-posta adresi, "
        "адрес электронной почты, электронная почта, эл. почта, почта, електронна пошта, имейл, "
        'διεύθυνση email, ηλεκτρονικό ταχυδρομείο, דוא"ל, البريد الإلكتروني, 电子邮件, '
        "电子邮件地址, 电子邮箱, 邮箱, 電子郵件, 電子郵件信箱, 電子信箱, メールアドレス, メール, "
        "이메일, 이메일 주소, thư điện tử, alamat surel, อีเมล"
    ),
    "username": (
        "username, SIS login ID, login ID, login, net ID, user, login name, anmeldename, "
        "benutzername, nom d'utilisateur, identifiant, nombre de usuario, usuario, nome utente, "
        "nome de usuário, nome de utilizador, gebruikersnaam, användarnamn, brugernavn, "
        "brukernavn, käyttäjätunnus, nazwa użytkownika, uživatelské jméno, felhasználónév, "
        "kullanıcı adı, логин, имя пользователя, όνομα χρήστη, שם משתמש, اسم المستخدم, 用户名, "
        "帳號, ユーザ名, ユーザー名, 사용자 아이디"
    ),
    "student_id": (
        "student SIS ID, "
        "student ID, student number, student no, student num, student nr, student ID number, "
        "SIS user ID, SIS ID, org defined ID, ID number, ID no, matriculation number, matric no, "
        "matric number, registration number, registration no, reg no, roll number, roll no, "
        "enrolment number, enrollment number, enrollment no, matrikelnummer, matrikelnr, matr-nr, "
        "ID-Nummer, numéro d'identification, numéro étudiant, numéro d'étudiant, n° étudiant, "
        "no étudiant, matricule, número de ID, número de estudiante, número de identificação, "
        "número de aluno, matrícula, matricola, codice identificativo, studentnummer, "
        "studentennummer, studienummer, opiskelijanumero, numer albumu, nr albumu, numer indeksu, "
        "nr indeksu, numer ID, osobní číslo, učo, neptun kód, număr matricol, öğrenci no, "
        "öğrenci numarası, индивидуальный номер, номер студенческого билета, "
        "номер зачетной книжки, αριθμός μητρώου, מספר זיהוי, الرقم الجامعي, 学号, 學號, 学籍番号, "
        "学生番号, IDナンバー, 학번, mã sinh viên, MSSV, NIM, รหัสนักศึกษา, "
        "código de estudiante, student code, banner ID, emplid, perm, SID, ID, UID"
    ),
    "section": (
        "section, sections, section name, section membership, course section, group, groups, "
        "group name, tutorial group, lab group, gruppe, gruppen, übungsgruppe, groupe, groupes, "
        "sección, grupo, grupos, turma, gruppo, gruppi, groep, groepen, grupp, grupper, ryhmä, "
        "ryhmät, grupa, grupy, skupina, skupiny, csoport, şube, grup, gruplar, группа, группы, "
        "група, τμήμα, ομάδα, קבוצה, الشعبة, 班级, 班級, 小组, クラス, グループ, 분반, lớp, kelas"
    ),
}
