//! Running the command as a program would, and following its fixes.

use std::fs;
use std::process::Command;
use std::rc::Rc;

use serde_json::Value;
use tempfile::TempDir;

/// A command line, and the folder that it runs in.
#[derive(Clone)]
pub struct Job {
    folder: Rc<TempDir>,
    /// The command and the scene.
    subject: Vec<String>,
    /// Each long flag with no dashes, and its value if it takes one.
    options: Vec<(String, Option<String>)>,
}

/// What a job did.
pub struct Answer {
    pub succeeded: bool,
    /// Its errors, its warnings, and any summary that has advice.
    pub complaints: Vec<Value>,
}

impl Job {
    /// Reads a line such as `solid honda --split kit`, whose flags are all long.
    pub fn new(line: &str) -> Self {
        let mut subject = Vec::new();
        let mut options = Vec::<(String, Option<String>)>::new();
        for word in line.split_whitespace() {
            match (word.strip_prefix("--"), options.last_mut()) {
                (Some(flag), _) => options.push((flag.into(), None)),
                (None, Some((_, value))) => *value = Some(word.into()),
                (None, None) => subject.push(word.into()),
            }
        }
        Self {
            folder: Rc::new(TempDir::new().unwrap()),
            subject,
            options,
        }
    }

    /// Puts a file in the job's folder.
    pub fn with_file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.folder.path().join(name), content).unwrap();
        self
    }

    fn words(&self) -> Vec<String> {
        let mut words = self.subject.clone();
        for (flag, value) in &self.options {
            words.push(match value {
                Some(value) => format!("--{flag}={value}"),
                None => format!("--{flag}"),
            });
        }
        words
    }

    pub fn run(&self) -> Answer {
        let output = Command::new(env!("CARGO_BIN_EXE_boxwood"))
            .args(self.words())
            .arg("--message-format=json")
            .current_dir(self.folder.path())
            .output()
            .unwrap();
        let mut complaints = Vec::new();
        for line in String::from_utf8(output.stderr).unwrap().lines() {
            let message: Value = serde_json::from_str(line).expect(line);
            if cause(&message).is_some() {
                complaints.push(message);
            }
        }
        Answer {
            succeeded: output.status.success(),
            complaints,
        }
    }

    fn with_fix(&self, fix: &Value) -> Self {
        let mut job = self.clone();
        for (flag, value) in fix["set"].as_object().unwrap() {
            job.options.retain(|(known, _)| known != flag);
            if !value.is_null() {
                job.options
                    .push((flag.clone(), value.as_str().map(String::from)));
            }
        }
        job
    }

    /// Asserts that a complaint has these `words` in its cause, and that it offers fixes that all work.
    #[track_caller]
    pub fn assert_fixable(&self, words: &str) {
        let complaint = self.provoke(words);
        assert!(self.follow(&complaint) > 0, "no fix: {complaint:#}");
    }

    /// Asserts that a complaint has these `words` in its cause, and has a hint but no fix.
    #[track_caller]
    pub fn assert_explained(&self, words: &str) {
        let complaint = self.provoke(words);
        assert_eq!(self.follow(&complaint), 0, "{complaint:#}");
        assert!(complaint["hints"][0].is_string(), "no hint: {complaint:#}");
    }

    /// Follows every fix of every complaint, whatever they are, and returns how many there were.
    #[track_caller]
    pub fn follow_all(&self) -> usize {
        let complaints = self.run().complaints;
        complaints.iter().map(|each| self.follow(each)).sum()
    }

    #[track_caller]
    fn provoke(&self, words: &str) -> Value {
        let complaints = self.run().complaints;
        let has_words = |each: &&Value| cause(each).unwrap().contains(words);
        match complaints.iter().find(has_words) {
            Some(complaint) => complaint.clone(),
            None => panic!("{:?} did not say `{words}`: {complaints:#?}", self.words()),
        }
    }

    /// Applies each of the complaint's fixes in turn, and returns how many there were.
    #[track_caller]
    fn follow(&self, complaint: &Value) -> usize {
        let fixes = complaint["fixes"].as_array().cloned().unwrap_or_default();
        let hints = complaint["hints"].as_array().unwrap();
        assert!(
            fixes.len() <= 3 && fixes.len() <= hints.len(),
            "{complaint:#}"
        );
        for (fix, hint) in fixes.iter().zip(hints) {
            let text = fix["text"].as_str().unwrap();
            assert!(!text.contains("--"), "a button names a flag: {text}");
            assert!(hint.as_str().unwrap().starts_with(text), "{complaint:#}");

            let fixed = self.with_fix(fix);
            let answer = fixed.run();
            let again = answer
                .complaints
                .iter()
                .any(|each| gist(each) == gist(complaint));
            assert!(
                answer.succeeded && !again,
                "{:?} was advised to {fix}, and then said {:#?}",
                self.words(),
                answer.complaints
            );
        }
        fixes.len()
    }
}

fn cause(message: &Value) -> Option<&str> {
    message["message"].as_str().or(message["advice"].as_str())
}

/// A complaint's cause without its figures, which a fix that failed may have changed.
fn gist(complaint: &Value) -> String {
    cause(complaint)
        .unwrap()
        .replace(|c: char| !c.is_alphabetic(), "")
}
