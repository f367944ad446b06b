#include "browser.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "support/paths.h"
#include "support/program.h"
#include "trama/core/text/text.h"
#include "trama/image/image_file.h"

namespace trama::test {
namespace {

using Json = nlohmann::json;

Bytes from_base64(std::string_view text) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  Bytes bytes;
  std::uint32_t bits = 0;
  int count = 0;
  for (const char letter : text.substr(0, text.find('='))) {
    bits = bits << 6 | digits.find(letter);
    count += 6;
    if (count >= 8) bytes.push_back(bits >> (count -= 8));
  }
  return bytes;
}

/// It reads commands from descriptor 3 and answers on 4. Its own files stay in `home`.
pid_t start_chromium(int socket, const std::string& home) {
  std::vector<std::string> words{Browser::program(),
                                 "--headless",
                                 "--remote-debugging-pipe",
                                 "--user-data-dir=" + home,
                                 "--use-angle=swiftshader",
                                 "--enable-unsafe-swiftshader",
                                 "--disable-quic",
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-sync",
                                 "--disable-dev-shm-usage",
                                 "about:blank"};
  if (geteuid() == 0) words.emplace_back("--no-sandbox");
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int descriptor : {3, 4})
    posix_spawn_file_actions_adddup2(&actions, socket, descriptor);
  for (const int descriptor : {1, 2})
    posix_spawn_file_actions_addopen(&actions, descriptor, "/dev/null", O_WRONLY, 0);
  pid_t process = 0;
  const int error =
      posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + words[0]);
  return process;
}

}  // namespace

struct Browser::Session {
  ScratchFolder home;
  int socket = -1;
  pid_t process = 0;
  std::string tab;
  std::string received;
  int last_id = 0;
  bool is_loaded = false;
  std::vector<std::string> complaints;

  Json next_message() {
    while (received.find('\0') == std::string::npos) {
      pollfd waiting{socket, POLLIN, 0};
      std::array<char, 65536> block{};
      const ssize_t size =
          poll(&waiting, 1, 120'000) > 0 ? read(socket, block.data(), block.size()) : 0;
      if (size <= 0) throw std::runtime_error("Chromium does not answer");
      received.append(block.data(), size);
    }
    Json message = Json::parse(received.c_str());
    received.erase(0, received.find('\0') + 1);
    note(message.value("method", ""), message["params"]);
    return message;
  }

  void note(const std::string& event, const Json& details) {
    if (event == "Page.loadEventFired") is_loaded = true;
    if (event == "Network.requestWillBeSent") {
      const auto url = details["request"]["url"].get<std::string>();
      const bool is_opened = url.starts_with("file:") && details["type"] == "Document";
      if (!is_opened && !url.starts_with("data:")) complaints.push_back("request for " + url);
    }
    // Chromium's notes on a software driver's speed are no fault of the page.
    const bool is_logged =
        event == "Log.entryAdded" && details.dump().find("Performance") == std::string::npos;
    if (is_logged || event == "Runtime.consoleAPICalled" || event == "Runtime.exceptionThrown") {
      complaints.push_back(details.dump());
    }
  }

  Json call(const std::string& method, const Json& parameters = Json::object()) {
    Json request{{"id", ++last_id}, {"method", method}, {"params", parameters}};
    if (!tab.empty()) request["sessionId"] = tab;
    const std::string text = request.dump();
    send(socket, text.c_str(), text.size() + 1, MSG_NOSIGNAL);
    Json answer;
    while (answer["id"] != last_id) answer = next_message();
    if (answer.contains("error") || answer["result"].contains("exceptionDetails")) {
      throw std::runtime_error(method + ": " + answer.dump());
    }
    return answer["result"];
  }
};

std::string Browser::program() {
  return std::string(trim(run_shell("command -v \"${TRAMA_CHROMIUM:-chromium}\"").out));
}

Browser::Browser() : session_(std::make_unique<Session>()) {
  Session& session = *session_;
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::runtime_error("cannot make a pair of sockets");
  }
  session.socket = ends[0];
  session.process = start_chromium(ends[1], session.home.path());
  close(ends[1]);
  const Json target = session.call("Target.createTarget", {{"url", "about:blank"}})["targetId"];
  session.tab =
      session.call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}})["sessionId"];
  for (const std::string domain : {"Page", "Runtime", "Network", "Log"})
    session.call(domain + ".enable");
}

Browser::~Browser() {
  close(session_->socket);
  kill(session_->process, SIGTERM);
  waitpid(session_->process, nullptr, 0);
}

void Browser::open(const std::string& path, int width, int height, const std::string& prelude) {
  Session& session = *session_;
  session.call("Emulation.setDeviceMetricsOverride",
               {{"width", width}, {"height", height}, {"deviceScaleFactor", 1}, {"mobile", false}});
  const Json added = session.call("Page.addScriptToEvaluateOnNewDocument", {{"source", prelude}});
  session.is_loaded = false;
  session.call("Page.navigate", {{"url", "file://" + path}});
  while (!session.is_loaded) session.next_message();
  session.call("Page.removeScriptToEvaluateOnNewDocument", added);
}

std::string Browser::evaluate(const std::string& expression) {
  const std::string code = "(async () => String(await (" + expression + ")))()";
  return session_->call("Runtime.evaluate",
                        {{"expression", code}, {"awaitPromise", true}})["result"]["value"];
}

void Browser::command(const std::string& method, const std::string& parameters) {
  session_->call(method, Json::parse(parameters));
}

Image Browser::screenshot() {
  const auto text = session_->call("Page.captureScreenshot")["data"].get<std::string>();
  return decode_image(from_base64(text), "the screenshot", linear_encoding);
}

std::vector<std::string> Browser::take_complaints() {
  return std::exchange(session_->complaints, {});
}

}  // namespace trama::test
